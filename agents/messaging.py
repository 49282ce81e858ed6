"""Messages to agents (rule 5.5)."""

from django.urls import reverse
from django.utils import translation

from agents.models import Agent, Message
from common import clock
from common.language.wording import freeze
from common.mail import send_mail, site_link
from common.models import User

Topic = Message.Topic


def tell(agent_id: int | None, topic: str, template: str, /, sent_by: User | None = None, **facts: object) -> Message:
    """Tell one agent, or all, in the caller's transaction. Mark `template` with `gettext_noop`; it takes `%(name)s`."""
    message = Message(agent_id=agent_id, topic=topic, sent_at=clock.now(), sent_by=sent_by, template=template)
    message.facts = freeze(facts)
    # A message cannot be edited, so one that cannot be worded must fail now.
    str(message.text)
    message.save()
    return message


def notify(agent_id: int | None, topic: str, template: str, /, sent_by: User | None = None, **facts: object) -> Message:
    """As `tell`, and by mail too: for what must not wait until someone signs in."""
    message = tell(agent_id, topic, template, sent_by, **facts)
    addressees = Agent.objects.filter(pk=agent_id) if agent_id else Agent.objects.filter(status=Agent.Status.ADMITTED)
    for agent in addressees:
        address = agent.invoicing_email if topic == Topic.INVOICES else ""
        mail_message(message, agent, address or agent.email)
    return message


def mail_message(message: Message, agent: Agent, address: str) -> None:
    with translation.override(agent.spoken_language):
        text = f"{message.text}\n\n{site_link(reverse('portal:login'))}\n"
        send_mail(address, f"{agent.name}: {message.get_topic_display()}", text)
