"""One module for each benchmark, named for it, with `measure() -> Measurement`."""
