"""Taking a new instance live: the commands `setup` and `doctor`."""
