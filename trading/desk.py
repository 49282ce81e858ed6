"""What the desk's operations share: the books that they reach, and how they answer for it (rules 5.5 to 5.7)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, gettext_noop

from agents.messaging import Topic, tell
from agents.models import Message
from common import audit, clock
from common.errors import BadInput, Refused
from common.language import wording
from common.models import User
from common.revision import current_revision
from trading.book_directory import product_named
from trading.engine.records import Refusal, Step
from trading.engine.session import Session
from trading.live_book import LiveBook, locked_books
from trading.models import Book
from trading.refusals import worded
from trading.sessions import list_contracts
from trading.units import from_micros

# Contracts' codes. None is the whole market.
Selection = Sequence[str] | None


@dataclass
class Effect:
    """A contract as an operation leaves it."""

    code: str
    phase: str = ""
    steps: list[tuple[str, datetime]] = field(default_factory=list)
    orders_withdrawn: int = 0
    # Why an operation on the whole market passed it over.
    passed_over: str = ""


@dataclass
class Report:
    effects: list[Effect]
    message: Message


def instruct_books(codes: Selection, act: Callable[[LiveBook], None]) -> list[Effect]:
    """Call it in a back-office transaction. `act` refuses a book before it changes it.

    One refusal stops a selection. The whole market passes over the books that refuse.
    """
    list_contracts(clock.today())
    effects = []
    with locked_books(_book_ids(codes)) as books:
        for book in sorted(books.values(), key=lambda book: (book.listing.family, book.listing.code)):
            effect = Effect(book.listing.code)
            resting = _resting(book)
            try:
                act(book)
            except (Refusal, Refused) as refusal:
                effect.passed_over = passed_over(codes, effect.code, refusal)
            if session := book.state.session:
                effect.phase, effect.steps = session.phase, shown_steps(session.schedule)
            effect.orders_withdrawn = resting - _resting(book)
            effects.append(effect)
    return effects


def passed_over(codes: Selection, code: str, refusal: Refusal | Refused) -> str:
    refused = worded(refusal)
    if codes is not None:
        raise Refused(refused.code, f"{code}: {refused.detail}") from None
    return refused.detail


def require_some(effects: list[Effect]) -> list[Effect]:
    if all(effect.passed_over for effect in effects):
        reasons = dict.fromkeys(effect.passed_over for effect in effects)
        raise Refused("no_book_affected", "\n".join([_("This would change no book."), *reasons]))
    return effects


def running_session(book: LiveBook) -> Session:
    if book.session.stage == "FIN":
        raise Refusal("session_closed")
    return book.session


def shown_steps(schedule: list[Step]) -> list[tuple[str, datetime]]:
    return [(step.kind, from_micros(step.at)) for step in schedule]


def checked_reason(reason: str) -> str:
    if not reason.strip():
        raise BadInput(_("Give the reason: the market is told of it (rule 5.7)."))
    return reason.strip()


def announce(
    user: User, action: str, codes: Selection, effects: list[Effect], template: str, **facts: object
) -> Report:
    """Audit an operation and tell the market. `template` takes `%(products)s` and the facts."""
    reached = [effect.code for effect in effects if not effect.passed_over]
    products: object
    if codes is not None:
        products = ", ".join(reached)
    elif not (others := [effect.code for effect in effects if effect.passed_over]):
        products = gettext_lazy("all products")
    elif len(others) < len(reached):
        products = wording.worded(gettext_noop("all products except %s"), ", ".join(others))
    else:
        products = ", ".join(reached)
    audit.record(user, action, whole_market=codes is None, products=reached, **facts)
    return Report(effects, tell(None, Topic.MARKET, template, sent_by=user, products=products, **facts))


def _book_ids(codes: Selection) -> list[int]:
    if codes is None:
        return list(Book.objects.filter(next_step_at__isnull=False).values_list("pk", flat=True))
    if not codes:
        raise BadInput(_("Select at least one contract, or the whole market."))
    revision = current_revision()
    ids = []
    for code in codes:
        if (book_id := product_named(revision, code).book_id) is None:
            raise Refused("not_listed", _("%s has no order book open.") % code)
        ids.append(book_id)
    return ids


def _resting(book: LiveBook) -> int:
    return len(book.state.session.book.orders) if book.state.session else 0
