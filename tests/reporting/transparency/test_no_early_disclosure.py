"""Plays the same weeks several times, changing only a deferred figure, and compares all that an outsider can read.

If every answer is the same to the byte, no total, chart or subtraction can yield that figure. The routes come from the
URL configuration, so a new one is covered.
"""

import io
import re
import zipfile
from contextlib import contextmanager
from datetime import date
from itertools import count

from django.core.cache import cache
from django.db import connection, transaction
from django.template.loader import render_to_string
from django.test import Client
from django.urls import NoReverseMatch, reverse

from agents.models import Agent
from common import jobs
from common.models import User
from reporting.live_data.subscriptions import subscribe
from tests.reporting.transparency.conftest import ILLIQUID, LIQUID
from tests.site.test_routes import client_of, named_routes
from trading.models import Trade
from trading.trade_cancellation import cancel_trades

DAY = "2026-11-03"
SAME_DAY, BEFORE_PRICE, AFTER_PRICE = f"{DAY} 10:20", "2026-11-05 18:44", "2026-11-05 18:59"
BEFORE_VOLUME, AFTER_VOLUME = "2026-12-02 08:44", "2026-12-02 08:59"
VALUES = {
    "day": [DAY],
    "year": [2026],
    "calendar": ["working"],
    "venue": ["cimd"],
    "segment": ["cimd"],
    "extension": ["csv", "xlsx", "pdf"],
    "code": [LIQUID, ILLIQUID],
    "product": [LIQUID, ILLIQUID],
}
# The first is slow and reads no data; the second shows a new random key each time.
LEFT_OUT = {"api:schema", "public:set_up_authenticator"}
QUERY = f"?day={DAY}&venue=cimd"
NOISE = re.compile(r'(csrfmiddlewaretoken" value="|csrf[\w-]*"?[=:] ?"|name="(?:key|ref)" value=")[^"]*', re.IGNORECASE)


def addresses(namespaces):
    for name, arguments in named_routes():
        if name.startswith(namespaces) and name not in LEFT_OUT:
            choices = [VALUES.get(argument, ["1"]) for argument in arguments]
            for n in range(max(map(len, choices), default=1)):
                given = {each: values[n % len(values)] for each, values in zip(arguments, choices, strict=True)}
                try:
                    path = reverse(name, kwargs=given)
                except NoReverseMatch:
                    assert not name.startswith("public:"), f"Give VALUES for {name}"
                    continue
                yield path + QUERY
                if name.startswith("public:") and not arguments:
                    yield path
    if "api:" in namespaces:
        yield "/api/v1/feed/?cursor=start&limit=1000"


def content(response):
    body = response.getvalue()
    if body.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(body)) as book:
            body = b"".join(book.read(name) for name in book.namelist() if not name.startswith("docProps"))
    return response.status_code, NOISE.sub(r"\1", body.decode(errors="replace"))


@contextmanager
def undone():
    """PostgreSQL does not roll its sequences back, and ids are part of the answers."""
    sequences = []
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT quote_ident(sequencename), coalesce(last_value, 1), last_value IS NOT NULL FROM pg_sequences"
            )
            sequences = cursor.fetchall()
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
    cache.clear()
    with connection.cursor() as cursor:
        for sequence in sequences:
            cursor.execute("SELECT setval(%s, %s, %s)", sequence)


def play(market, readers, moments, more=0, dearer=0):
    """Every kind of deferred trade, between two ordinary ones. Returns each answer by moment, reader and address."""
    market.refs = count(1)
    seen = {}
    with undone():
        market.set_clock(f"{DAY} 10:00")
        market.trade(5, 50)
        cancel_trades(None, [market.trade(90 + more, 48 + dearer)], "Wrong price")
        market.trade(100 + more, 51 + dearer)
        market.voice_trade(120 + more, 52 + dearer)
        market.voice_trade(60 + more, 52 + dearer, own_account=True)
        market.voice_trade(3 + more, 70 + dearer, ILLIQUID)
        market.trade(4, 49)
        # These two hit an order that was on show, so its price was known before.
        market.trade(23 + more, 53, offered=40)
        market.trade(7 + more, 71, ILLIQUID, offered=40)
        assert Trade.objects.count() == 9
        for moment in moments:
            market.run(moment)
            for job in jobs.all_jobs():
                if job.name.startswith("reporting."):
                    job.run()
            for reader, (client, namespaces, when) in readers.items():
                for path in addresses(namespaces) if moment in when else ():
                    seen[moment, reader, path] = content(client.get(path))
    return seen


def differences(one, other):
    return {key for key in other if one[key] != other[key]}


def test_no_route_tells_a_deferred_figure_early(market, monkeypatch):
    monkeypatch.setattr("secrets.token_hex", lambda size=0: "c0de")
    monkeypatch.setattr("reporting.daily_report.render_pdf", as_html)
    user, agent = User.objects.get(pk=market.cruz.user_id), Agent.objects.get(pk=market.cruz.agent_id)
    moments = [SAME_DAY, BEFORE_PRICE, AFTER_PRICE, BEFORE_VOLUME, AFTER_VOLUME]
    token = subscribe(None, "Example Data, S.L.", "LD-1", date(2026, 12, 31))
    readers = {
        "subscriber": (Client(headers={"Authorization": f"Token {token}"}), ("api:live",), moments),
        "nobody": (Client(), ("public:", "api:public"), moments),
        "participant": (client_of(user, agent), ("public:", "portal:", "api:"), [SAME_DAY, BEFORE_VOLUME]),
    }
    usual = play(market, readers, moments)
    dearer = differences(usual, play(market, readers, moments[:3], dearer=1))
    larger = differences(usual, play(market, readers, moments, more=2))

    early = {key for key in dearer if key[0] != AFTER_PRICE} | {key for key in larger if key[0] != AFTER_VOLUME}
    assert not early, "\n".join(map(str, sorted(early)))
    # The comparison does notice a figure once it is out.
    assert (AFTER_PRICE, "nobody", f"/transparency/trades.csv{QUERY}") in dearer
    doors = ["/", "/transparency/", "/api/v1/public/trades/", "/contracts/cimd/Spanish%20Baseload%202702/"]
    doors += [f"/prices/{DAY}.{extension}" for extension in VALUES["extension"]]
    assert {(AFTER_VOLUME, "nobody", door + QUERY) for door in doors} <= larger
    for path in ("/api/v1/feed/?cursor=start&limit=1000", f"/api/v1/books/Spanish%20Baseload%202702/{QUERY}"):
        assert '"49.00"' in usual[SAME_DAY, "participant", path][1]
    assert '"49.00"' in usual[SAME_DAY, "subscriber", f"/api/v1/live/trades/{QUERY}"][1]


def as_html(template, context):
    return render_to_string(template, context).encode()
