"""The staff home page: the work that waits for the user today."""
