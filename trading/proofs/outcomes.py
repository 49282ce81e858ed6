"""Given each journal's commands again, the engine brings about what was recorded, and ends in the same book."""

from collections.abc import Iterator

import msgspec

from trading import journal, models
from trading.engine import commands
from trading.engine.records import CarryOver, Refusal
from trading.engine.session import Session
from trading.proofs.chains import all_books


def find_faults() -> Iterator[str]:
    for book in all_books():
        yield from (f"{book}: {fault}" for fault in _differences(book))


def _differences(book: models.Book) -> Iterator[str]:
    # None after a difference: the rest of that day would only repeat it, and the next opening starts afresh.
    session: Session | None = None
    openings = {}
    for stored in journal.read(book.pk):
        try:
            entry = stored.decoded()
            if isinstance(entry.command, commands.Open):
                openings[entry.command.day] = stored.sequence
                if not _follows(session, entry.command, stored.sequence):
                    yield f"entry {stored.sequence} opens a session with other orders than the last one left."
            elif session is None and stored.sequence > 1:
                continue
            session, outcome = journal.replay(session, entry.at, entry.command)
        except (msgspec.DecodeError, Refusal, LookupError, ValueError) as error:
            yield f"entry {stored.sequence} cannot be replayed: {error}."
            session = None
            continue
        if journal.encode(entry.at, entry.command, entry.user, outcome) != stored.payload:
            yield f"replaying entry {stored.sequence} gives another outcome than the one recorded."
            session = None
    held = dict(models.Session.objects.filter(contract_id=book.pk).values_list("day", "first_sequence"))
    for day in sorted({day for day, _sequence in held.items() ^ openings.items()}):
        yield f"the stored session of {day} is not the journal's."
    if book.session_sequence != max(openings.values(), default=0):
        yield f"the book's session does not begin at entry {book.session_sequence}."
    if session and session.phase != book.phase:
        yield f"the book's phase is {book.phase}, but the journal gives {session.phase}."


def _follows(previous: Session | None, opening: commands.Open, sequence: int) -> bool:
    if previous is None:
        return sequence > 1 or opening.carried == CarryOver()
    return opening.carried == previous.carry_over()
