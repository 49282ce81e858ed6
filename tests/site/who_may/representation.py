from django.core.files.uploadedfile import SimpleUploadedFile

from agents.intermediaries import add_representative_entity, grant_power
from common import clock
from tests.factories import make_eic
from tests.site.roles import ADMINISTRATOR, ADMISSIONS, AUDITOR, STAFF, SUPERVISION

DOCUMENT_READERS = ADMISSIONS | SUPERVISION | AUDITOR
ADMIN_MODELS = {
    "agents_intermediary": (
        STAFF,
        dict.fromkeys(["add_entity", "add_representing_agent", "appoint", "file_document"], ADMISSIONS)
        | {"document": DOCUMENT_READERS},
    ),
    "agents_power": (STAFF, {"document": DOCUMENT_READERS}),
}
ROUTES = dict.fromkeys(["portal:powers", "portal:revoke_power", "portal:power_document"], ADMINISTRATOR)
ARGUMENTS = {"portal:revoke_power": "power", "portal:power_document": "power"}


def add_records(world):
    entity = add_representative_entity(None, "Example Desk, S.L.", make_eic())
    world.power = grant_power(None, entity, world.agent, clock.today(), upload=SimpleUploadedFile("a.pdf", b"%PDF-"))
