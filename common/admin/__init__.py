"""What every app's admin is built from, and the admin of the operator and the audit trail."""

from common.admin import alerts, approvals, long_tasks, outbox, records
from common.admin.bases import AuditedAdmin, ReadOnlyAdmin, ReadOnlyInline
from common.admin.forms import StaffForm, style_fields
from common.admin.pages import ActionPage, StaffPage

__all__ = [
    "ActionPage",
    "AuditedAdmin",
    "ReadOnlyAdmin",
    "ReadOnlyInline",
    "StaffForm",
    "StaffPage",
    "alerts",
    "approvals",
    "long_tasks",
    "outbox",
    "records",
    "style_fields",
]
