"""Publishes and withdraws market notices. No message to agents becomes public unless staff choose it."""

import re

from django.conf import settings
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from agents.models import Message
from common import audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.notices.models import Notice

PUBLISHED = gettext_noop("Market notice: %(title)s\n%(text)s")
WITHDRAWN = gettext_noop("The market notice “%(title)s” is withdrawn: %(reason)s")
# Word processors leave these in pasted text, and one would break the whole feed.
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def publishable_messages() -> QuerySet[Message]:
    public = Notice.objects.filter(withdrawn_at=None).values("message")
    return Message.objects.filter(agent=None).exclude(pk__in=public).order_by("-pk")


@back_office_transaction()
def publish_notice(user: User | None, title: str, text: str) -> Notice:
    title, text = _cleaned(title), _cleaned(text)
    return _record(user, title, text, tell(None, Topic.MARKET, PUBLISHED, user, title=title, text=text))


@back_office_transaction()
def publish_message(user: User | None, title: str, message: Message) -> Notice:
    """In the instance's language. Agents have it already, and are not told again."""
    if not publishable_messages().filter(pk=message.pk).exists():
        raise Refused("not_publishable", _("This message is for one agent alone, or is already public."))
    with translation.override(settings.LANGUAGE_CODE):
        text = message.text
    return _record(user, _cleaned(title), _cleaned(text), message)


@back_office_transaction()
def withdraw_notice(user: User | None, notice: Notice, reason: str) -> None:
    if not reason.strip():
        raise BadInput(_("Give the reason: the market is told of it."))
    if not Notice.objects.filter(pk=notice.pk, withdrawn_at=None).update(withdrawn_at=clock.now()):
        raise Refused("already_withdrawn", _("This notice is already withdrawn."))
    tell(None, Topic.MARKET, WITHDRAWN, user, title=notice.title, reason=reason)
    audit.record(user, "notice.withdrawn", notice, reason=reason)


def _cleaned(words: str) -> str:
    if not (words := NOT_IN_XML.sub(" ", words).strip()):
        raise BadInput(_("A notice needs a title and a text."))
    return words


def _record(user: User | None, title: str, text: str, message: Message) -> Notice:
    notice = Notice.objects.create(title=title, text=text, published_at=clock.now(), message=message)
    audit.record(user, "notice.published", notice)
    return notice
