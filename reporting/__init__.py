"""The public site and price reports."""
