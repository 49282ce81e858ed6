"""Backups, and what is built on them. docs/backup.md describes the format."""
