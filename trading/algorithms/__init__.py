"""The algorithms that may generate orders (CIMD OTF section 5.1.1.2.5)."""
