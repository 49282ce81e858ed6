"""Who may see and correct positions, and who may ask for one to be reduced."""

from datetime import date

from clearing.position_reports.models import HolderDeclaration, PositionReport, ReductionRequest, StatedPosition
from common import clock
from products.models import Contract
from tests.site.roles import AUDITOR, OPERATIONS, READERS, RISK, SUPERVISION, TRADER, WATCHERS
from tests.site.world import SECRET

REPORTERS = RISK | TRADER
ADMIN_MODELS = {
    "clearing_positionreport": (WATCHERS, {"export_record": SUPERVISION | AUDITOR}),
    "clearing_statedposition": (WATCHERS, {}),
    "clearing_holderdeclaration": (WATCHERS, {"declare": OPERATIONS | SUPERVISION}),
    "clearing_reductionrequest": (WATCHERS, {"ask": SUPERVISION, "withdraw": SUPERVISION}),
}
ROUTES = {
    "admin:clearing_position_limits": WATCHERS,
    "portal:position_reports": READERS,
    "portal:position_report": READERS,
    "portal:state_position": REPORTERS,
    "portal:position_holders": READERS,
    "portal:position_limits": READERS,
    "portal:reduction_request": READERS,
    "api:position_reports": {"GET": READERS},
    "api:stated_positions": {"GET": READERS, "POST": REPORTERS},
    "api:position_holders": {"GET": READERS, "POST": REPORTERS},
    "api:position_limits": {"GET": READERS},
    "api:reduction_requests": {"GET": READERS},
    "api:reduction_answers": {"POST": REPORTERS},
}
ARGUMENTS = {
    "portal:position_report": "position_report",
    "portal:reduction_request": "reduction_request",
    "api:reduction_answers": "reduction_request",
}


def add_records(world):
    day, now, agent = date(2026, 11, 2), clock.now(), world.agent
    position = {"agent": agent, "contract": Contract.objects.first(), "reason": SECRET}
    world.position_report = PositionReport.objects.create(
        agent=agent, segment="cimd", day=day, version=1, cause="close", made_at=now, open_until=now
    )
    world.reduction_request = ReductionRequest.objects.create(
        **position, position=2, target=1, deadline=now, made_at=now
    )
    StatedPosition.objects.create(**position, day=day, quantity=1, stated_at=now)
    HolderDeclaration.objects.create(agent=agent, client=SECRET[:20], category="commercial", declared_at=now)
