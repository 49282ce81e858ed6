"""Venues, calendars, products, and contracts with their codes."""
