"""What a voice order or deal must meet. Clauses are those of the CIMD OTF's circular on commodity derivatives."""

from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent, SegmentAdmission
from agents.standing import standing_of
from common import clock
from common.errors import Refused
from common.money import from_milli
from common.revision import current_revision
from products.catalogue import Listing
from products.contracts import stored
from products.instruments.inclusion import require_active
from products.instruments.thresholds import Thresholds, thresholds_on
from products.models import Contract
from products.switching.running import running_listings, running_with
from trading import kill_switch
from trading.book_directory import limits_of, product_named
from trading.engine.records import Limits
from trading.sessions import open_books


def voice_segments() -> list[str]:
    return list(running_with("voice_desk"))


def is_offered() -> bool:
    return bool(voice_segments())


def listings_today() -> list[Listing]:
    segments = voice_segments()
    return [listing for listing in running_listings(clock.today()) if listing.segment in segments]


def participants(segments: list[str]) -> QuerySet[Agent]:
    today = clock.today()
    admitted = SegmentAdmission.objects.filter(segment__in=segments, admitted_on__lte=today)
    return Agent.objects.filter(pk__in=admitted.exclude(withdrawn_on__lte=today).values("agent")).order_by("name")


def tradable(code: str) -> tuple[Listing, Contract]:
    """Interest in a contract includes it (section 3), so call it in a back-office transaction."""
    catalogue, listing, book_id = product_named(current_revision(), code)
    if listing.segment not in voice_segments():
        raise Refused("no_voice_desk", _("%s is not traded by voice (sections 1 and 2).") % listing)
    require_active(catalogue, listing)
    if not catalogue.is_listed(listing, clock.today()):
        raise Refused("not_listed", _("%s is not listed today (sections 3, 4 and 8).") % listing, status=409)
    if book_id is None:
        open_books([listing])
    return listing, stored(listing)


def check_party(agent: Agent, listing: Listing, side: str) -> None:
    revision = current_revision()
    try:
        standing_of(revision, agent.pk).check(listing, side, clock.today())
        kill_switch.require_released(revision, agent.pk)
    except Refused as refusal:
        detail = _("%(party)s cannot trade now (section 5.1). %(why)s") % {"party": agent, "why": refusal.detail}
        raise Refused(refusal.code, detail, status=409) from None


def check_price(listing: Listing, price: Decimal) -> None:
    limits, band = _limits(listing)
    floor = from_milli(limits.floor) if band.min_price is None else band.min_price
    ceiling = from_milli(limits.ceiling) if band.max_price is None else band.max_price
    if price < floor:
        raise Refused(
            "price_too_low", _("The price is below the band, which begins at %s (section 5.1.1.2.4).") % floor
        )
    if price > ceiling:
        raise Refused(
            "price_too_high", _("The price is above the band, which ends at %s (section 5.1.1.2.4).") % ceiling
        )
    if price % listing.tick:
        detail = _("The price must be a multiple of the tick, %s (section 5.1.3).")
        raise Refused("price_off_tick", detail % f"{listing.tick.normalize():f}")


def check_quantity(listing: Listing, quantity: int) -> None:
    limits, band = _limits(listing)
    least = max(listing.min_quantity, band.min_quantity or 0)
    most = min(limits.max_quantity, band.max_quantity or limits.max_quantity)
    if not least <= quantity <= most:
        detail = _("The quantity must be from %(least)s to %(most)s (section 5.1.1.2.4).")
        raise Refused("quantity_out_of_range", detail % {"least": least, "most": most})
    if quantity % listing.quantity_step:
        detail = _("The quantity must be a multiple of %s (section 5.1.1.1).")
        raise Refused("quantity_off_step", detail % listing.quantity_step)


def _limits(listing: Listing) -> tuple[Limits, Thresholds]:
    revision, today = current_revision(), clock.today()
    return limits_of(revision, stored(listing).pk, today), thresholds_on(revision, listing, today)
