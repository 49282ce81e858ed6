"""An agent's messages, and which of them each of its users has seen."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from agents.access import Actor, owned_by
from agents.models import Message, MessageReceipt


def messages_of(actor: Actor) -> QuerySet[Message]:
    receipts = MessageReceipt.objects.filter(message=OuterRef("pk"), user=actor.user_id)
    return owned_by(actor, Message.objects.all()).annotate(unread=~Exists(receipts)).order_by("-pk")


def unread_of(actor: Actor) -> QuerySet[Message]:
    return owned_by(actor, Message.objects.all()).exclude(receipts__user=actor.user_id)


def mark_read(actor: Actor, message_ids: Iterable[int]) -> None:
    if actor.user_id is not None:
        receipts = [MessageReceipt(message_id=number, user_id=actor.user_id) for number in message_ids]
        MessageReceipt.objects.bulk_create(receipts, ignore_conflicts=True, batch_size=400)
