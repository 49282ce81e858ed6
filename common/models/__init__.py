from common.models.audit import AuditEntry
from common.models.base import AppendOnlyModel
from common.models.instance import Instance, Operator
from common.models.uploads import PendingUpload
from common.models.user import User

__all__ = ["AppendOnlyModel", "AuditEntry", "Instance", "Operator", "PendingUpload", "User"]
