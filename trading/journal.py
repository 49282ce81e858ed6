"""Each book's journal: every accepted command with its outcome, each entry chained to the one before by a hash."""

import hashlib
import re
from collections.abc import Iterator, Sequence

import msgspec
from django.utils.translation import gettext as _

from common import sql
from common.errors import Refused
from trading.engine import commands
from trading.engine.records import Order, Trade
from trading.engine.session import Outcome, Session
from trading.models.books import IDS_PER_BOOK

FORMAT = 1
PAGE = 5_000
_OUR_FORMAT = f'{{"format":{FORMAT},'
_ANY_FORMAT = re.compile(r'\{"format":(\d+)')


class Entry(msgspec.Struct, omit_defaults=True, gc=False):
    format: int
    at: int
    command: commands.Command
    user: int | None = None
    orders: Sequence[Order] = ()
    trades: Sequence[Trade] = ()


class StoredEntry(msgspec.Struct):
    sequence: int
    payload: str
    hash: str

    def decoded(self) -> Entry:
        # The format is an entry's first field. It is read first, since another format may not decode at all.
        if not self.payload.startswith(_OUR_FORMAT) and (stated := _ANY_FORMAT.match(self.payload)):
            detail = _(
                "Journal entry %(entry)d has format %(stated)s, and this release reads format %(ours)d. "
                "Run the release that wrote it, or a later one."
            )
            facts = {"entry": self.sequence, "stated": stated[1], "ours": FORMAT}
            raise Refused("journal_format", detail % facts, status=503)
        return _decoder.decode(self.payload)


_encoder = msgspec.json.Encoder()
_decoder = msgspec.json.Decoder(Entry)


def encode(at: int, command: commands.Command, user_id: int | None, outcome: Outcome) -> str:
    return _encoder.encode(Entry(FORMAT, at, command, user_id, outcome.orders or (), outcome.trades or ())).decode()


def chain(previous_hash: str, entry_id: int, payload: str) -> str:
    return hashlib.sha256(f"{previous_hash}{entry_id}{payload}".encode()).hexdigest()


def read(book_id: int, first: int = 1, last: int = IDS_PER_BOOK - 1) -> Iterator[StoredEntry]:
    base = book_id * IDS_PER_BOOK
    statement = (
        f"SELECT id, payload, hash FROM trading_journalentry WHERE id BETWEEN %s AND %s ORDER BY id LIMIT {PAGE}"
    )
    while first <= last:
        rows = sql.fetch(statement, [base + first, base + last])
        for entry_id, payload, entry_hash in rows:
            yield StoredEntry(entry_id - base, payload, entry_hash)
        if len(rows) < PAGE:
            return
        first = rows[-1][0] - base + 1


def replay(session: Session | None, at: int, command: commands.Command) -> tuple[Session, Outcome]:
    """The session after one more command, and what came of it."""
    if isinstance(command, commands.Open):
        return Session(command), Outcome()
    if session is None:
        raise ValueError("A book's journal must begin with the opening of a session")
    return session, session.apply(at, command)
