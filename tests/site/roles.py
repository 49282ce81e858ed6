"""The roles that the tables in `who_may/` are written in."""

# Staff. A page for NO_ROLE is for superusers alone.
ADMISSIONS, OPERATIONS, SUPERVISION = {"admissions"}, {"operations"}, {"supervision"}
FINANCE, AUDITOR, NO_ROLE = {"finance"}, {"auditor"}, set()
STAFF = ADMISSIONS | OPERATIONS | SUPERVISION | FINANCE | AUDITOR
WATCHERS = OPERATIONS | SUPERVISION | AUDITOR

# An agent's users, and a broker that holds its power.
ADMINISTRATOR, TRADER, INVOICES, BROKER = {"administrator"}, {"trader"}, {"invoices"}, {"broker"}
RISK = ADMINISTRATOR | {"risk_officer"}
READERS = RISK | TRADER | {"read_only"}
SIGNED_IN = READERS | INVOICES | BROKER

ANYONE = STAFF | SIGNED_IN | {"nobody"}


def files(importers, exporters):
    return {"import": importers, "export": exporters, "export_xlsx": exporters}
