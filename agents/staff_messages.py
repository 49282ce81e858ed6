"""A message in staff's own words, to one agent or to all (rule 5.5)."""

from django.utils.translation import gettext as _

from agents.messaging import Topic, tell
from agents.models import Agent, Message
from common import audit
from common.errors import BadInput
from common.locking import back_office_transaction
from common.models import User


@back_office_transaction()
def send_message(user: User, agent: Agent | None, text: str, topic: str = Topic.MARKET) -> Message:
    if not text.strip():
        raise BadInput(_("A message needs a text."))
    # As a fact and not as the template, so that it is neither translated nor read for placeholders.
    message = tell(agent.pk if agent else None, topic, "%(text)s", sent_by=user, text=text.strip())
    audit.record(user, "message.sent", message, agent=message.agent_id)
    return message
