"""Everything that can happen to a book. These are the journal's vocabulary: see `records`."""

from datetime import date

from msgspec import Struct

from trading.engine.records import CarryOver, Limits, Step, Terms


class BaseCommand(Struct, tag_field="do", tag=str.lower, omit_defaults=True, frozen=True):
    pass


class Open(BaseCommand, frozen=True):
    """Begins a trading day. It holds all that the day needs, so a session can be replayed on its own."""

    day: date
    terms: Terms
    limits: Limits
    schedule: list[Step]
    carried: CarryOver


class Advance(BaseCommand, frozen=True):
    """Takes the next scheduled step. `barred` gives the carried orders whose owners may no longer post them."""

    barred: dict[int, str] = {}


class Place(BaseCommand, frozen=True):
    order: int
    owner: int
    ref: str
    buy: bool
    quantity: int
    price: int | None = None
    type: str = "limit"
    validity: str = "session"
    peak: int | None = None
    step: int | None = None
    # The priority number of the all-or-none order that this one takes.
    target: int | None = None
    portfolio: int = 0
    # Who acted in the owner's name (rule 2.2.4). It is for the record: matching never looks at it.
    representative: int | None = None
    # What a minimum-volume order must trade on entry.
    min_quantity: int | None = None
    # The code of the registered algorithm that generated it. For the record, too.
    algorithm: str = ""
    # See `credit.Credit`.
    credit: dict[int, int] | None = None


class Modify(BaseCommand, frozen=True):
    """What is left out stays as it is. `quantity` is the new open quantity."""

    order: int
    owner: int
    quantity: int | None = None
    price: int | None = None
    peak: int | None = None
    step: int | None = None
    representative: int | None = None
    credit: dict[int, int] | None = None


class Cancel(BaseCommand, frozen=True):
    order: int
    owner: int
    representative: int | None = None


class Withdraw(BaseCommand, frozen=True):
    """The market takes orders out, in any phase."""

    orders: list[int]
    reason: str


class SetLimits(BaseCommand, frozen=True):
    limits: Limits


class Interrupt(BaseCommand, frozen=True):
    """Lasts until `Resume`, over any number of sessions. An auction that falls due meanwhile waits."""


class Resume(BaseCommand, frozen=True):
    """An auction that waited is matched after a further call of this length, so that agents can review their orders."""

    call_micros: int


class Reschedule(BaseCommand, frozen=True):
    """Replaces the session's remaining steps: changed hours, event auctions and closing auctions."""

    schedule: list[Step]


class CancelTrades(BaseCommand, frozen=True):
    """By their numbers. The quantities do not go back to the orders."""

    trades: list[int]


class RepeatAuction(BaseCommand, frozen=True):
    """Gives the last auction's orders back what they traded in it, and calls it again. Cancel its trades first."""

    schedule: list[Step]


Command = (
    Open
    | Advance
    | Place
    | Modify
    | Cancel
    | Withdraw
    | SetLimits
    | Interrupt
    | Resume
    | Reschedule
    | CancelTrades
    | RepeatAuction
)
AGENT_COMMANDS = (Place, Modify, Cancel)
