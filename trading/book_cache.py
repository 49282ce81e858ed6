"""The books that this process holds in memory, each tagged with the journal entry that it has reached."""

from collections.abc import Iterator
from dataclasses import dataclass

from trading import journal
from trading.engine.session import Session

# Past this, the book that was used longest ago is forgotten: contracts expire, processes go on.
MAX_BOOKS = 1_000


@dataclass(slots=True)
class BookState:
    session: Session | None = None
    sequence: int = 0
    hash: str = ""
    last_at: int = 0


class BookCache:
    def __init__(self) -> None:
        self._states: dict[int, BookState] = {}

    def take(self, book_id: int, sequence: int, head_hash: str, session_sequence: int) -> BookState:
        """The book as of the journal's head. The caller owns it until `give_back`, so a failure simply drops it."""
        state = self._states.pop(book_id, None)
        if state is not None and state.hash == head_hash:
            return state
        missed = _entries_after(state, book_id, sequence, session_sequence) if state else None
        if state is None or missed is None:
            state = BookState(sequence=max(session_sequence - 1, 0))
            missed = journal.read(book_id, state.sequence + 1, sequence)
        for stored in missed:
            entry = stored.decoded()
            state.session, _outcome = journal.replay(state.session, entry.at, entry.command)
            state.sequence, state.hash, state.last_at = stored.sequence, stored.hash, entry.at
        if state.hash != head_hash:
            raise RuntimeError(f"The journal of book {book_id} does not end where the book says. Run `audit`.")
        return state

    def give_back(self, book_id: int, state: BookState) -> None:
        self._states[book_id] = state
        if len(self._states) > MAX_BOOKS:
            self._states.pop(next(iter(self._states.copy())), None)


def _entries_after(
    state: BookState, book_id: int, sequence: int, session_sequence: int
) -> Iterator[journal.StoredEntry] | None:
    """None for a book that is of an earlier session, or ran ahead in a transaction that was rolled back."""
    if not session_sequence <= state.sequence < sequence:
        return None
    entries = journal.read(book_id, state.sequence, sequence)
    reached = next(entries, None)
    return entries if reached and reached.hash == state.hash else None
