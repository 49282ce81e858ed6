"""Keeping each file with its outcome."""

from typing import IO

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.authorisations.models import ReceivedFile
from common import alerts, audit, clock
from common.errors import Refused
from common.files import values
from common.locking import back_office_transaction
from common.roles import StaffRole

# Some 150,000 rows. Each file is kept whole in the database.
MAX_BYTES = 10 * 2**20
REFUSED = gettext_noop("The file “%(name)s” was refused, and no authorisation has changed: %(cause)s")


def read_within_limit(file: IO[bytes]) -> bytes:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise Refused("too_large", _("The file is larger than %d MB.") % (MAX_BYTES // 2**20), status=413)
    return content


@back_office_transaction()
def keep(received: ReceivedFile, file_name: str, *, warn: bool) -> ReceivedFile:
    received.name, received.received_at = values.text(file_name)[-255:], clock.now()
    received.save()
    if warn:
        audit.record(None, "authorisation.file_refused", received, channel=received.channel)
        link = reverse("admin:agents_receivedfile_change", args=[received.pk])
        facts = {"name": received.name, "cause": received.outcome.splitlines()[0]}
        alerts.alert(StaffRole.OPERATIONS, f"rights_file_refused:{received.pk}", REFUSED, link, **facts)
    return received
