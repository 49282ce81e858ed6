"""Messages to agents (rule 5.5)."""

from agents.models import Message
from common import clock
from common.models import User

Topic = Message.Topic


def tell(agent_id: int | None, topic: str, template: str, /, sent_by: User | None = None, **facts: object) -> Message:
    """Tell one agent, or all, in the caller's transaction. Mark `template` with `gettext_noop`; it takes `%(name)s`."""
    message = Message(agent_id=agent_id, topic=topic, sent_at=clock.now(), sent_by=sent_by, template=template)
    message.facts = {name: str(fact) for name, fact in facts.items()}
    # A message cannot be edited, so one that cannot be worded must fail now.
    str(message.text)
    message.save()
    return message
