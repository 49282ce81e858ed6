"""Who may see the REMIT register, and an agent's share of it."""

from datetime import date

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from common import clock
from common.models import OutboxMessage
from reporting.remit_register import records
from reporting.remit_register.models import RemitDay
from tests.site.roles import OPERATIONS, READERS, SUPERVISION, WATCHERS

REPORTERS = OPERATIONS | SUPERVISION
ADMIN_MODELS = {
    "reporting_remitday": (WATCHERS, {"write_again": REPORTERS, "write_all_again": REPORTERS}),
    "reporting_remitfile": (WATCHERS, {"download": WATCHERS, "record_receipt": REPORTERS}),
}
ROUTES = {"portal:remit_reports": READERS, "portal:remit_report": READERS}
ARGUMENTS = {"portal:remit_report": "remit_share"}


def add_records(world):
    day = RemitDay.objects.create(day=date(2026, 10, 29), due_on=date(2026, 10, 30), wanted=False)
    name = default_storage.save("remit.xml", ContentFile(f'<REMITTable1 xmlns="{records.NAMESPACE}"/>'))
    message = OutboxMessage.objects.create(channel="remit", created_at=clock.now(), delivered_at=clock.now())
    file = day.files.create(name=name, stored_as=name, orders=0, trades=0, message=message)
    world.remit_share = file.shares.create(agent=world.agent, orders=0, trades=0, numbers={})
