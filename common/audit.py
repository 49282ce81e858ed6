"""The audit trail: append-only, each entry chained to the one before by a hash."""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import translation

from common import clock
from common.locking import back_office_transaction
from common.models import AuditEntry, User


def record(user: User | None, action: str, subject: models.Model | None = None, /, **details: Any) -> AuditEntry:
    """Note a dotted `action` in the caller's transaction. No user means the system. Give no personal data."""
    # Names and lazy labels are hashed, so they do not take the language of whoever acts.
    with back_office_transaction(savepoint=False), translation.override(settings.LANGUAGE_CODE):
        entry = AuditEntry(
            at=clock.now(), user=user, action=action, details=json.dumps(details, default=str, ensure_ascii=False)
        )
        if subject is not None:
            entry.subject_type = subject._meta.label_lower
            entry.subject_id = str(subject.pk)
            entry.subject_name = "" if isinstance(subject, User) else str(subject)[:200]
        previous = AuditEntry.objects.order_by("-id").values_list("hash", flat=True).first()
        entry.hash = _chain(previous or "", entry)
        entry.save()
    return entry


def find_faults() -> Iterator[str]:
    previous = ""
    for entry in AuditEntry.objects.order_by("id").iterator():
        if entry.hash != _chain(previous, entry):
            yield f"Audit entry {entry.pk} was altered, or the one before it was removed."
        previous = entry.hash


def _chain(previous: str, entry: AuditEntry) -> str:
    at = entry.at.astimezone(UTC).isoformat()
    subject = [entry.subject_type, entry.subject_id, entry.subject_name]
    content = json.dumps([previous, at, entry.user_id, entry.action, subject, entry.details])
    return hashlib.sha256(content.encode()).hexdigest()
