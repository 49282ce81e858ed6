"""Runs an order file through the live market's own rules, storing nothing."""
