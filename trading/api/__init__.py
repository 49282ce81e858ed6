"""The trading routes of the REST API."""
