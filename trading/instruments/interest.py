"""A participant's interest brings an instrument in (CIMD OTF circular, section 3)."""

from django.utils.translation import gettext as _

from agents.access import Actor, Right
from agents.standing import standing_of
from common import clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.money import to_milli
from common.revision import current_revision
from products.catalogue import Listing
from products.contracts import stored
from products.instruments.inclusion import include_missing, require_active
from trading import session_terms
from trading.book_directory import Product, product_named
from trading.engine.records import Refusal
from trading.instruments.filters import require_acceptable
from trading.kill_switch import require_released
from trading.live_book import locked_book
from trading.order_requests import OrderRequest
from trading.sessions import open_books


@back_office_transaction()
def show_interest(actor: Actor, code: str) -> tuple[Listing, bool]:
    """The listing, and whether it is new. The market is not told who asked."""
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("This user may not trade for the agent."), status=403)
    listing = _offered(code)
    standing_of(current_revision(), actor.agent_id).check(listing, "buy", clock.today())
    return listing, _include(User.objects.filter(pk=actor.user_id or 0).first(), listing, "A participant's request")


@back_office_transaction()
def include(user: User | None, code: str, reason: str) -> Listing:
    """Staff include an instrument, such as after a call."""
    if not reason.strip():
        raise BadInput(_("Give the reason, for the audit trail."))
    listing = _offered(code)
    if not _include(user, listing, reason.strip()):
        raise Refused("already_included", _("%s is included already.") % listing.code)
    return listing


@back_office_transaction()
def open_for_order(actor: Actor, request: OrderRequest, product: Product) -> None:
    """Include the instrument of a first order, unless that order is going to be refused."""
    revision, today, listing = current_revision(), clock.today(), product.listing
    session_terms.require_order_book(product.catalogue, listing, today)
    require_released(revision, actor.agent_id)
    standing = standing_of(revision, actor.agent_id)
    standing.check(listing, request.side, today)
    if request.portfolio and request.portfolio not in standing.portfolios:
        raise Refusal("unknown_portfolio", portfolio=request.portfolio)
    command = request.command(1, actor.agent_id, standing.default_portfolio_id, to_milli(listing.tick))
    require_acceptable(revision, product.catalogue, listing, today, command)
    if _include(User.objects.filter(pk=actor.user_id or 0).first(), listing, "A participant's first order"):
        with locked_book(stored(listing).pk) as book:
            # Its refusal rolls the inclusion back.
            book.session.check(command)


def _offered(code: str) -> Listing:
    catalogue, listing, _book = product_named(current_revision(), code)
    if not listing.on_demand:
        raise Refused("not_on_demand", _("%s is listed by the calendar, and not on request.") % listing.code)
    require_active(catalogue, listing)
    if not listing.first_trading_day <= clock.today() <= listing.last_trading_day:
        facts = {"code": listing.code, "first": listing.first_trading_day, "last": listing.last_trading_day}
        raise Refused("not_listed", _("%(code)s can be traded from %(first)s to %(last)s (section 3).") % facts)
    return listing


def _include(user: User | None, listing: Listing, reason: str) -> bool:
    is_new = bool(include_missing([listing], user, reason))
    open_books([listing])
    # Its session begins now, so that it is on the screen without waiting for a worker.
    with locked_book(stored(listing).pk):
        return is_new
