"""Supervision extracts; the auditor reads the log."""

from tests.site.roles import AUDITOR, SUPERVISION

ADMIN_MODELS = {
    "reporting_extraction": (
        SUPERVISION | AUDITOR,
        {"ask": SUPERVISION, "try_again": SUPERVISION, "download": SUPERVISION},
    )
}
