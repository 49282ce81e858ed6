from common.models.alerts import Alert
from common.models.approvals import Approval
from common.models.audit import AuditEntry
from common.models.base import AppendOnlyModel
from common.models.documents import Document, DocumentContent
from common.models.instance import Instance, Operator
from common.models.long_work import LongTask
from common.models.outbox import OutboxMessage
from common.models.uploads import PendingUpload
from common.models.user import User

__all__ = [
    "Alert",
    "AppendOnlyModel",
    "Approval",
    "AuditEntry",
    "Document",
    "DocumentContent",
    "Instance",
    "LongTask",
    "Operator",
    "OutboxMessage",
    "PendingUpload",
    "User",
]
