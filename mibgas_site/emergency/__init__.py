"""The emergency system of rule 5.10: a PostgreSQL standby, and the switch to it. See docs/emergency.md."""
