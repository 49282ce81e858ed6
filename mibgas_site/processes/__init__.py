"""The processes of a running instance, and their supervisor."""
