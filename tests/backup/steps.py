"""What tests/backup/test_round_trip.py does inside an instance's own process."""

import hashlib
import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from unittest.mock import patch

from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from agents.access import actor_for
from agents.models import Agent
from clearing.ccp import links, tasks
from clearing.ccp.models import CcpLink
from common import clock, documents, features, outbox
from common.instance import read_state
from common.models import Alert, Instance, OutboxMessage, User
from invoicing.models import Fee
from mibgas_site import database
from mibgas_site.backup import id_counters
from mibgas_site.backup.restoring import restore
from tests.factories import make_agent_user, market_time
from tests.trading.conftest import MONTH, Trader
from trading import order_entry
from trading.models import Trade
from trading.order_requests import OrderRequest

NOW = market_time("2026-11-03 10:00")
# A restore adds to the first and renews the second.
CHANGED_BY_RESTORE = {"common.AuditEntry", "common.Instance"}


def fill_a_live_instance():
    database.prepare(upgrade=False)
    with clock.held_at(NOW):
        ana, _ben = Trader("Ana"), Trader("Beñat\t\\N\n€")
    Agent.objects.update(iban="ES8200000000000000000000", email="a.person@agent.example")
    trade()
    TOTPDevice.objects.create(user=ana.user, name="phone")
    documents.store(None, ContentFile(b"%PDF-" + bytes(range(256)), "power.pdf"))
    default_storage.save("recordings/call ñ.wav", ContentFile(b"sound"))
    day = date(2026, 1, 1)
    # More digits than a float has.
    Fee.objects.create(
        kind="otc", segment="futures", amount=Decimal("123456789012.345678"), valid_from=day, notified_on=day
    )
    # The hour that Madrid has twice.
    twice = datetime(2026, 10, 25, 1, 30, 0, 7, tzinfo=UTC)
    Alert.objects.create(role="finance", key="k", template="", facts={"z": [None, 2**62, 'é"\\']}, raised_at=twice)
    outbox.send("mail", "a@agent.example", "Deleted", b"").delete()
    for name in "outbox/mail/1.eml", "venues/notes.txt", "client-ca.key", "signing-1.p12":
        (settings.DATA_DIR / name).parent.mkdir(parents=True, exist_ok=True)
        (settings.DATA_DIR / name).write_text(name)
    (settings.DATA_DIR / "settings.env").write_text("MIBGAS_PAYMENT_DAYS=20\n")


def trade():
    with clock.held_at(NOW):
        for agent, side in zip(Agent.objects.order_by("pk"), ("sell", "buy"), strict=True):
            user = User.objects.filter(memberships__agent=agent).first() or make_agent_user(agent)
            order = OrderRequest(
                ref=f"t{Trade.objects.count()}", product=MONTH, side=side, quantity=1, price=Decimal(30)
            )
            order_entry.place(actor_for(user, agent), order)


def rows():
    """A digest of each table as the ORM reads it, which shares no code with a dump."""

    def digest(model):
        # The earlier release lacks this column, and the migration that adds it fills it with its own time.
        names = [field.attname for field in model._meta.concrete_fields if field is not TOTPDevice.created_at.field]
        found = sorted(repr([plain(value) for value in row]) for row in model._base_manager.values_list(*names))
        return [len(found), hashlib.sha256(str(found).encode()).hexdigest()]

    def plain(value):
        if isinstance(value, dict):
            return sorted((key, plain(each)) for key, each in value.items())
        return value.timestamp() if isinstance(value, datetime) else value

    models = [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]
    return {model._meta.label: digest(model) for model in models if model._meta.label not in CHANGED_BY_RESTORE}


def back_up_amid_trades(path):
    """Another connection trades and commits between the tables. A lock of the backup's would stop it."""
    before, read = rows(), id_counters.read

    def read_after_a_trade(source, model):
        if model._meta.label in ("common.Alert", "trading.Book", "trading.JournalEntry", "trading.Order"):
            elsewhere.submit(trade).result(timeout=60)
        return read(source, model)

    with ThreadPoolExecutor(1) as elsewhere, patch.object(id_counters, "read", read_after_a_trade):
        output = run("backup", path)
        elsewhere.submit(lambda: connection.close()).result()
    return {"before": before, "trades_after": Trade.objects.count(), "output": output}


def restored(path, overwrite=False):
    restore(Path(path), overwrite=overwrite)
    with undone():
        next_id = outbox.send("mail", "a@agent.example", "Next", b"").pk
    with undone():
        try:
            connection.cursor().execute("DELETE FROM trading_trade")
            guarded = False
        except IntegrityError:
            guarded = True
    return {"rows": rows(), "audit": run("audit"), "mode": read_state().mode, "next_id": next_id, "guarded": guarded}


def refusal(*arguments):
    try:
        run("restore", *arguments)
    except CommandError as error:
        return [error.returncode, str(error)]


def send_on_every_channel():
    """Returns the channels whose every message was delivered."""
    features.load("tasks")
    assert Instance.objects.get().mode == "test"
    with clock.held_at(NOW):
        links.start(None, "futures", "Example Clearing", "folder", NOW.date())
        CcpLink.objects.update(route="https")
        trade()
        tasks.tell_the_ccp()
    stored = default_storage.save("report.xml", ContentFile(b"<report/>"))
    for channel in outbox._transports.keys() - {"ccp"}:
        outbox.send(channel, "someone@agent.example", "subject", stored.encode())
    outbox.deliver_due()
    assert not outbox.waiting().exists(), list(outbox.waiting().values_list("channel", "last_error"))
    assert set(OutboxMessage.objects.values_list("channel", flat=True)) == outbox._transports.keys()
    return sorted(outbox._transports)


def run(*arguments):
    call_command(*arguments, stdout=(output := io.StringIO()))
    return output.getvalue()


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
