import csv
from datetime import date, timedelta
from decimal import Decimal
from uuid import uuid4

import pytest
from django.apps import apps
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from agents.applications.tasks import forget_unverified_applications
from agents.models import Agent
from agents.privacy.models import Retention
from agents.privacy.tasks import erase_personal_data, follow_relationships
from clearing.position_reports import holders, records, reductions
from clearing.position_reports.corrections import state_position
from clearing.position_reports.daily import report_due
from common import clock
from common.models import AuditEntry
from common.tasks import discard_unconfirmed_uploads
from tests.clearing.position_reports.market import MONTH, browser_of
from tests.factories import make_staff, market_time
from trading import order_entry
from trading.models import Recording, Trade
from trading.order_requests import OrderRequest
from trading.recordings.upload import add_recording
from trading.tasks import collect_feed, destroy_old_recordings
from trading.trade_cancellation import cancel_trades
from trading.voice.models import ClientOrder, Decision

TUESDAY = date(2026, 11, 3)
# Every job that deletes or erases, in an order that lets each do its utmost.
ERASERS = [
    follow_relationships,
    erase_personal_data,
    destroy_old_recordings,
    collect_feed,
    forget_unverified_applications,
    discard_unconfirmed_uploads,
]
KEPT = {
    "trading": ["Order", "JournalEntry", "Trade", "TradeCancellation", "Recording", "ClientOrder", "Decision"],
    "clearing": [
        *("PositionReport", "ReportedPosition", "StatedPosition", "HolderDeclaration"),
        *("ReductionRequest", "ReductionAnswer"),
    ],
}


@pytest.fixture
def a_day_of_business(ana, ben, set_clock, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    for party, side in ((ben, "sell"), (ana, "buy")):
        order_entry.place(party.actor, OrderRequest(product=MONTH, side=side, quantity=10, price=Decimal(50), ref="r1"))
    cancel_trades(None, [ana.buys(5, ben)], "Evident error")
    broker, contract = make_staff("operations"), Trade.objects.first().contract
    sound = SimpleUploadedFile("call.wav", b"RIFF\0\0\0\0WAVEfmt ")
    call = add_recording(broker, ana.agent, clock.now(), "A trader, the desk", sound)
    terms = {"side": "buy", "price": Decimal(49), "quantity": 5, "left": 5, "good_till": TUESDAY, "contract": contract}
    taken = {"recording": call, "taken_by": broker, "taken_at": clock.now()}
    ClientOrder.objects.create(agent=ana.agent, instructions="Work it quietly", **terms, **taken)
    Decision.objects.create(
        key=uuid4(), at=clock.now(), user=broker, kind="work", contract=contract, what="Worked", reason="A thin book"
    )
    set_clock("2026-11-03 18:30")
    report_due()
    holders.declare_own(ana.actor, "commercial")
    state_position(ana.actor, TUESDAY, MONTH, 9, reason="1 MW was given up")
    asked = reductions.request_reduction(None, ana.agent, MONTH, 5, market_time("2026-11-04 12:00"), "Too large")
    reductions.answer(ana.actor, asked, "We will")


def all_records():
    models = [apps.get_model(app, name) for app, names in KEPT.items() for name in names]
    return {model.__name__: list(model.objects.order_by("pk").values()) for model in models}


def exported(kind, first=TUESDAY, last=TUESDAY):
    form = {"segment": "cimd", "kind": kind, "first": first, "last": last}
    response = browser_of(make_staff("supervision")).post(reverse("admin:clearing_positionreport_export_record"), form)
    assert response["Content-Type"].startswith("text/csv")
    return list(csv.DictReader(response.content.decode("utf-8-sig").splitlines()))


def test_nothing_that_erases_touches_the_records_within_five_years(a_day_of_business, ana, set_clock):
    # The hardest case: the participant leaves on the day of its trades.
    Agent.objects.filter(pk=ana.agent.pk).update(status=Agent.Status.WITHDRAWN)
    follow_relationships()
    before, files = all_records(), {kind: exported(kind) for kind in records.KINDS}
    assert all(before.values()) and all(files.values())
    set_clock("2031-11-03 23:00")
    for erase in ERASERS:
        erase()
    assert Retention.objects.get(agent=ana.agent).erased_at
    assert all_records() == before
    assert default_storage.exists(Recording.objects.get().stored_as)

    set_clock("2041-11-03 12:00")
    for erase in ERASERS:
        erase()
    assert Recording.objects.get().destroyed_at
    assert {kind: exported(kind) for kind in records.KINDS} == files


def test_the_export_has_the_periods_trades_with_their_cancellations_and_is_audited(a_day_of_business, ana):
    assert [(row["buyer"], row["volume_mwh"], row["cancellation_reason"]) for row in exported("trades")] == [
        (ana.agent.eic, "6720", ""),
        (ana.agent.eic, "3360", "Evident error"),
    ]
    assert AuditEntry.objects.filter(action="positions.record_exported").count() == 1
    next_day = TUESDAY + timedelta(days=1)
    assert [kind for kind in records.KINDS if exported(kind, next_day, next_day)] == []
