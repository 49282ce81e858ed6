"""Publishes, amends and repeals rules, instructions and guides, with a week's notice to agents (rules 1.4 and 8)."""

from datetime import date, timedelta

from django.core.files.base import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock, documents
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.mail import site_link
from common.models import Document, User
from reporting.library.models import DocumentVersion, MarketDocument
from reporting.notices.publishing import publish_message

NOTICE = timedelta(days=7)
PUBLISHED = gettext_noop("Version %(number)s of “%(title)s” applies from %(day)s.\n%(summary)s\n%(link)s")
REPEALED = gettext_noop("“%(title)s” is repealed from %(day)s.\n%(summary)s\n%(link)s")


def first_day_with_notice() -> date:
    return clock.today() + NOTICE


@back_office_transaction()
def publish_document(
    user: User | None,
    kind: str,
    title: str,
    file: File,
    summary: str,
    applies_from: date,
    short_notice_reason: str = "",
) -> DocumentVersion:
    """Only a first version may apply from a past day: it may have been published elsewhere before."""
    if kind not in MarketDocument.Kind.values or not (title := " ".join(title.split())):
        raise BadInput(_("A document needs a kind and a title."))
    if MarketDocument.objects.filter(title__iexact=title).exists():
        raise Refused("title_taken", _("“%(title)s” exists. Open it and publish a new version.") % {"title": title})
    document = MarketDocument.objects.create(kind=kind, title=title)
    return _add_version(user, document, _stored(user, file), summary, applies_from, short_notice_reason)


@back_office_transaction()
def publish_version(
    user: User | None,
    document: MarketDocument,
    file: File,
    summary: str,
    applies_from: date,
    short_notice_reason: str = "",
) -> DocumentVersion:
    return _add_version(user, document, _stored(user, file), summary, applies_from, short_notice_reason)


@back_office_transaction()
def repeal(
    user: User | None, document: MarketDocument, summary: str, applies_from: date, short_notice_reason: str = ""
) -> DocumentVersion:
    if any(version.file_id is None and version.applies_from <= applies_from for version in document.versions.all()[:1]):
        raise Refused("already_repealed", _("This document is already repealed by that day."))
    return _add_version(user, document, None, summary, applies_from, short_notice_reason)


def _stored(user: User | None, file: File) -> Document:
    stored = documents.store(user, file)
    if stored.content_type != "application/pdf":
        raise BadInput(_("%(name)s is not a PDF file.") % {"name": file.name})
    return stored


def _add_version(
    user: User | None, document: MarketDocument, file: Document | None, summary: str, day: date, reason: str
) -> DocumentVersion:
    latest, summary = document.versions.first(), summary.strip()
    reason = reason.strip() if day < first_day_with_notice() else ""
    if not summary:
        raise BadInput(_("Say what changes: every agent is told."))
    if latest and day < clock.today():
        raise BadInput(_("A change cannot apply from a day that has passed."))
    if day < first_day_with_notice() and not reason:
        detail = _("Agents must have a week's notice (rule 8). Choose %(day)s or later, or justify the emergency.")
        raise Refused("short_notice", detail % {"day": first_day_with_notice()})
    # A form that is sent twice.
    if latest and latest.file and file and (latest.file.sha256, latest.applies_from) == (file.sha256, day):
        raise Refused("same_version", _("The latest version is this very file, from the same day."))
    version = DocumentVersion.objects.create(
        document=document,
        number=latest.number + 1 if latest else 1,
        file=file,
        summary=summary,
        published_at=clock.now(),
        applies_from=day,
        short_notice_reason=reason,
    )
    details = {"applies_from": day, "short_notice_reason": reason, "sha256": file.sha256 if file else ""}
    audit.record(user, "document.published" if file else "document.repealed", version, **details)
    _announce(user, version)
    return version


def _announce(user: User | None, version: DocumentVersion) -> None:
    document = version.document
    message = notify(
        None,
        Topic.MARKET,
        PUBLISHED if version.file else REPEALED,
        user,
        number=version.number,
        title=document.title,
        day=version.applies_from,
        summary="\n".join(filter(None, [version.summary, version.short_notice_reason])),
        link=site_link(document.get_absolute_url()),
    )
    publish_message(user, document.title, message)
