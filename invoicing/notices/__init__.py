"""Telling an agent of each invoice."""
