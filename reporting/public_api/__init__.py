"""The read-only JSON API that needs no sign-in."""
