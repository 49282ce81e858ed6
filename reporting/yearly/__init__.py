"""A year's results in the layout of MIBGAS's own files, prepared by a worker for anyone to download."""
