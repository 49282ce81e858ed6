"""The supervision's audit trail, chained like the shared one. Surveillance and cases write here and never there."""

import hashlib
import json
from collections.abc import Iterator
from datetime import UTC
from typing import Any

from django.db import models

from common import clock
from common.locking import back_office_transaction
from common.models import User
from reporting.surveillance.models import SupervisionEntry


def record(user: User | None, action: str, subject: models.Model, /, **details: Any) -> SupervisionEntry:
    with back_office_transaction(savepoint=False):
        entry = SupervisionEntry(
            at=clock.now(),
            user=user,
            action=action,
            subject_type=subject._meta.label_lower,
            subject_id=str(subject.pk),
            subject_name=str(subject)[:200],
            details=json.dumps(details, default=str, ensure_ascii=False),
        )
        entry.hash = _chain(SupervisionEntry.objects.order_by("-id").values_list("hash", flat=True).first(), entry)
        entry.save()
    return entry


def find_faults() -> Iterator[str]:
    previous = None
    for entry in SupervisionEntry.objects.order_by("id").iterator():
        if entry.hash != _chain(previous, entry):
            yield f"Entry {entry.pk} of the supervision's trail was altered, or the one before it was removed."
        previous = entry.hash


def _chain(previous: str | None, entry: SupervisionEntry) -> str:
    about = [entry.user_id, entry.action, entry.subject_type, entry.subject_id, entry.subject_name, entry.details]
    return hashlib.sha256(json.dumps([previous, entry.at.astimezone(UTC).isoformat(), about]).encode()).hexdigest()
