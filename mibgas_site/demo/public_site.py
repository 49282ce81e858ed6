"""Example documents, a notice and assistance numbers for the public site."""

from contextlib import suppress
from datetime import datetime, timedelta

from django.core.files.base import ContentFile

from common import clock
from common.errors import Refused
from common.pdf import render_pdf
from reporting.directory.models import AssistanceNumber
from reporting.library import publishing
from reporting.notices.publishing import publish_notice


def seed(start: datetime) -> None:
    # From the range that the United Kingdom reserves for fiction, so nobody's telephone rings.
    AssistanceNumber.objects.create(label="Operations Centre", number="+44 20 7946 0100", note="An example number.")
    AssistanceNumber.objects.create(label="Second line", number="+44 20 7946 0101", note="An example number.")
    # Without Pango the demo has no PDFs.
    with suppress(Refused):
        _publish_documents(start)
    with clock.held_at(start):
        publish_notice(None, "This is a demo market", "Its agents, orders and trades are fictitious.")


def _publish_documents(start: datetime) -> None:
    file = ContentFile(render_pdf("reporting/library/example.html", {}), "example.pdf")
    with clock.held_at(start - timedelta(days=10)):
        day = publishing.first_day_with_notice()
        rules = publishing.publish_document(None, "rules", "Example market rules", file, "First edition.", day).document
        publishing.publish_document(None, "guide", "Example guide to access", file, "First edition.", day)
    with clock.held_at(start):
        publishing.publish_version(None, rules, file, "An example amendment.", publishing.first_day_with_notice())
