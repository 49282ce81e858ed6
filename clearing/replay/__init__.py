"""Clears the trades of a replayed order file, storing nothing."""
