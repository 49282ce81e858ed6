"""Positions in a bilateral segment: daily reports, limits and the record of operations (CIMD sections 6, 11, 12)."""
