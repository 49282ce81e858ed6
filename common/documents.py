"""Uploaded documents: limited in size, known by their content and not their name, and never served inline."""

import hashlib
from pathlib import PurePath
from typing import NamedTuple

from django.core.files.base import File
from django.db import transaction
from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from common import clock
from common.errors import BadInput
from common.models import Document, DocumentContent, User

MAX_MEGABYTES = 10
KINDS = {
    b"%PDF-": ("application/pdf", "pdf"),
    b"\x89PNG\r\n\x1a\n": ("image/png", "png"),
    b"\xff\xd8\xff": ("image/jpeg", "jpg"),
}


class CheckedFile(NamedTuple):
    name: str
    content_type: str
    sha256: str
    content: bytes


def checked(upload: File) -> CheckedFile:
    upload.seek(0)
    content = upload.read(MAX_MEGABYTES * 2**20 + 1)
    if len(content) > MAX_MEGABYTES * 2**20:
        raise BadInput(_("%(name)s is larger than %(most)d MB.") % {"name": upload.name, "most": MAX_MEGABYTES})
    kind = next((kind for start, kind in KINDS.items() if content.startswith(start)), None)
    if kind is None:
        raise BadInput(_("%(name)s is not a PDF, PNG or JPEG file.") % {"name": upload.name})
    content_type, extension = kind
    stem = "".join(filter(str.isprintable, PurePath(upload.name or "").stem))[:140] or "document"
    return CheckedFile(f"{stem}.{extension}", content_type, hashlib.sha256(content).hexdigest(), content)


@transaction.atomic
def store(user: User | None, upload: File) -> Document:
    name, content_type, sha256, content = checked(upload)
    document = Document.objects.create(
        name=name,
        content_type=content_type,
        size=len(content),
        sha256=sha256,
        uploaded_by=user,
        uploaded_at=clock.now(),
    )
    DocumentContent.objects.create(document=document, content=content)
    return document


def download(document: Document) -> HttpResponse:
    """The caller has checked who may have it."""
    stored = DocumentContent.objects.filter(document=document, document__blocked=False).first()
    if stored is None:
        raise Http404
    return attachment(document.name, document.content_type, bytes(stored.content))


def attachment(name: str, content_type: str, content: bytes) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name), "Cache-Control": "no-store"}
    return HttpResponse(content, content_type=content_type, headers=headers)


@transaction.atomic
def destroy(document: Document) -> None:
    """Its content and its name go; the record that there was one stays."""
    DocumentContent.objects.filter(document=document).delete()
    Document.objects.filter(pk=document.pk, destroyed_at=None).update(name="", destroyed_at=clock.now())
