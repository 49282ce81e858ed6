"""REMIT files leave through the outbox. A message carries its file's name in the storage, not its bytes."""

from django.conf import settings
from django.core.files.storage import default_storage

from common import outbox
from common.files.drop import drop_file
from common.models import OutboxMessage

CHANNEL = "remit"


def send(name: str, stored_as: str) -> OutboxMessage:
    return outbox.send(CHANNEL, "ACER", name, stored_as.encode(), key=f"{CHANNEL}:{stored_as}")


# In order, because a record that modifies or cancels another must follow it.
@outbox.transport(CHANNEL, in_order=True)
def leave_in_folder(message: OutboxMessage) -> None:
    with default_storage.open(bytes(message.body).decode()) as file:
        drop_file(settings.OUTBOX_DIR / CHANNEL / message.subject, file.read())
