"""A copy of the personal data held on a company's people, or on one person: a ZIP file of JSON and documents."""

import json
from collections.abc import Iterable
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from agents.privacy.holdings import Holding, all_holdings
from agents.privacy.models import Retention
from common import audit, clock
from common.models import DocumentContent, User


class Ground(models.TextChoices):
    REQUEST = "request", _("The person or the company asked for it")
    AUTHORITY = "authority", _("A court or an authority asked for it")


def export_company(user: User, agent: Agent, ground: str = Ground.REQUEST, *, internal: bool = False) -> bytes:
    found = [(each, each.of_agent(agent)) for each in all_holdings() if internal or not each.internal]
    audit.record(user, "personal_data.exported", agent, ground=ground)
    return _archive(found, Retention.objects.filter(agent=agent))


def export_person(user: User, person: User, ground: str = Ground.REQUEST) -> bytes:
    found = [(each, each.of_person(person)) for each in all_holdings() if not each.internal]
    audit.record(user, "personal_data.exported", person, ground=ground)
    return _archive(found, Retention.objects.filter(agent__memberships__user=person))


def download(archive: bytes) -> HttpResponse:
    disposition = content_disposition_header(True, f"personal-data-{clock.today()}.zip")
    headers = {"Content-Disposition": disposition, "Cache-Control": "no-store"}
    return HttpResponse(archive, content_type="application/zip", headers=headers)


def _archive(found: Iterable[tuple[Holding, QuerySet[Any]]], retentions: Iterable[Retention]) -> bytes:
    blocked, buffer = [each.blocked for each in retentions], BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        data = {}
        for holding, rows in found:
            if records := _records(holding, rows, blocked):
                data[str(holding.title)] = records
            stored = DocumentContent.objects.filter(document__in=holding.documents(rows)).select_related("document")
            for each in stored.iterator(chunk_size=1):
                name = each.document.name.replace("\\", "_")
                archive.writestr(f"documents/{each.pk}-{name}", bytes(each.content))
        archive.writestr("personal-data.json", json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2))
    return buffer.getvalue()


def _records(holding: Holding, rows: QuerySet[Any], blocked: list[dict[str, Any]]) -> list[dict[str, Any]]:
    names = [*holding.context, *holding.in_use, *holding.blocked, *filter(None, [holding.document])]
    records = list(rows.values("pk", *names))
    for record in records:
        key = str(record.pop("pk"))
        for kept in blocked:
            values = kept.get(holding.model._meta.label_lower, {}).get(key, {})
            record.update({name: value for name, value in values.items() if name in names and not record[name]})
    return records
