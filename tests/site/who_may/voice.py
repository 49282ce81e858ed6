from common import clock
from products.models import Contract
from tests.site.roles import OPERATIONS, READERS, TRADER, WATCHERS
from trading.voice.models import Indication

DECISIONS = ["take", "match", "indicate", "put_in_book", "work_by_voice", "take_out", "cancel"]
ADMIN_MODELS = {
    "trading_clientorder": (WATCHERS, dict.fromkeys(DECISIONS, OPERATIONS)),
    "trading_indication": (WATCHERS, {"send": OPERATIONS, "retract": OPERATIONS}),
    "trading_decision": (WATCHERS, {"export": WATCHERS}),
}
ROUTES = {
    "admin:trading_voice_desk": WATCHERS,
    "portal:voice": READERS,
    "portal:answer_indication": TRADER,
    "api:indications": {"GET": READERS},
    "api:answer_indication": {"POST": TRADER},
    "api:voice_orders": {"GET": READERS},
}
ARGUMENTS = {"portal:answer_indication": "indication", "api:answer_indication": "indication"}


def add_records(world):
    now = clock.now()
    world.indication = Indication.objects.create(
        contract=Contract.objects.first(), side="buy", sent_at=now, ends_at=now
    )
    world.indication.recipients.add(world.agent)
