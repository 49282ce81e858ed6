"""What a venue lists on each day: its file, with staff's instructions applied."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache

from django.utils.translation import gettext as _

from common.errors import BadInput
from common.revision import current_revision, per_revision
from products import codes
from products.calendars import EVERY_DAY, Calendar, named_calendar
from products.instruments.models import AddedFamily, Instrument
from products.listings import Limits, Listing
from products.models import ExtendedDay, HorizonChange, LimitChange
from products.periods import TENORS
from products.profiles import volume_mwh
from products.venues import Venue, get_venue
from products.venues.schema import Product, Series
from products.windows import Windows

__all__ = ["Catalogue", "Limits", "Listing", "catalogue"]

MEMO_SIZE = 8192


class Catalogue:
    """Immutable, and free of queries once made."""

    def __init__(
        self,
        venue: Venue,
        calendar: Calendar | None = None,
        horizons: Iterable[HorizonChange] = (),
        extensions: Iterable[ExtendedDay] = (),
        limits: Iterable[LimitChange] = (),
        instruments: Iterable[Instrument] = (),
    ) -> None:
        self.venue = venue
        self.calendar = calendar or Calendar(venue.calendar)
        self.windows = Windows(self.calendar, horizons, extensions)
        self._limit_changes = sorted(limits, key=lambda change: (change.effective_from, bool(change.product)))
        self.instruments = {each.code: each for each in instruments}
        memoised = lru_cache(MEMO_SIZE)
        self.resolve = memoised(self._resolve)
        self.limits_on = memoised(self._limits_on)
        self._listed = memoised(self._list)
        self._fitting = memoised(self._fit)
        self._listings = memoised(self._make_listings)

    def listed_on(self, day: date) -> list[Listing]:
        """In the order of the venue file, then of delivery. Of those listed on demand, only the ones included."""
        return list(self._listed(day))

    def offered_on(self, day: date) -> list[Listing]:
        """What is listed, and what would be if a participant showed interest."""
        return [listing for listing in self._candidates(self.venue.products, day) if self.is_listed(listing, day)]

    def offered_in(self, family: str, day: date) -> list[Listing]:
        products = [product for product in self.venue.products if product.family == family]
        return [listing for listing in self._candidates(products, day) if self.is_listed(listing, day)]

    def is_listed(self, listing: Listing, day: date) -> bool:
        if (instrument := self.instruments.get(listing.code)) and instrument.is_excluded_on(day):
            return False
        return listing.first_trading_day <= day <= listing.last_trading_day and self.calendar_of(listing).is_open(day)

    def calendar_of(self, listing: Listing) -> Calendar:
        return EVERY_DAY if listing.every_day else self.calendar

    def next_trading_day(self, listing: Listing, day: date) -> date:
        """By the listing's calendar, whether or not it is still listed then."""
        return self.calendar_of(listing).next_open(day)

    def previous_trading_day(self, listing: Listing, day: date) -> date:
        return self.calendar_of(listing).previous_open(day)

    def final_listing(self, listing: Listing) -> Listing:
        """The last code under which this position trades: its last trading day is the position's."""
        same = self.listings_of(listing.family, listing.first_delivery, listing.last_delivery, listing.place)
        return max(same, key=lambda each: (each.is_ever_listed, each.last_trading_day))

    def find(
        self, family: str, first_delivery: date, last_delivery: date, on: date, place: str | None = None
    ) -> Listing | None:
        """The listing of this position on that day, else the nearest in time; None if no product has its shape.

        `place` is needed only for a family that delivers in several.
        """

        def distance(listing: Listing) -> tuple[bool, int]:
            days = max((listing.first_trading_day - on).days, (on - listing.last_trading_day).days, 0)
            return not listing.is_ever_listed, days

        return min(self.listings_of(family, first_delivery, last_delivery, place), key=distance, default=None)

    def listings_of(
        self, family: str, first_delivery: date, last_delivery: date, place: str | None = None
    ) -> list[Listing]:
        """Every code under which one position trades."""
        return [each for each in self._fitting(family, first_delivery, last_delivery) if place in (None, each.place)]

    def _resolve(self, code: str) -> Listing:
        """The listing that a code names, in any accepted spelling, whether or not it is listed today."""
        names = {"code": code[:60], "venue": self.venue.name}
        for product, series in self.venue.all_series():
            try:
                first_delivery = codes.read(series.code, code, TENORS[product.tenor].last_day)
            except ValueError:
                raise BadInput(_("“%(code)s” names a day, month or quarter that does not exist.") % names) from None
            if first_delivery is None:
                continue
            listings = self._listings(product, first_delivery)
            if not listings:
                raise BadInput(_("“%(code)s” names a delivery period that its product never has.") % names)
            listing = listings[product.series.index(series)]
            if codes.plain(listing.code) != codes.plain(code):
                names["right"] = listing.code
                raise BadInput(_("“%(code)s” has the wrong weekday for its date: that day is %(right)s.") % names)
            return listing
        raise BadInput(_("“%(code)s” is not a contract code of %(venue)s.") % names)

    def _limits_on(self, listing: Listing, day: date) -> Limits:
        values = {
            change.limit: change.value
            for change in self._limit_changes
            if change.effective_from <= day and change.product in ("", listing.product)
        }
        return Limits(
            max_quantity=int(values.get("max_quantity") or self.venue.families[listing.family].max_quantity),
            max_price=values.get("max_price"),
            min_peak=int(values.get("min_peak") or listing.min_quantity),
        )

    def _list(self, day: date) -> tuple[Listing, ...]:
        always = [product for product in self.venue.products if not self._is_on_demand(product)]
        included = [self.resolve(each.code) for each in self.instruments.values() if each.included_on <= day]
        order = {product.key: number for number, product in enumerate(self.venue.products)}
        included.sort(key=lambda listing: (order[listing.product], listing.first_delivery))
        return tuple(listing for listing in (*self._candidates(always, day), *included) if self.is_listed(listing, day))

    def _is_on_demand(self, product: Product) -> bool:
        return self.venue.segments[self.venue.families[product.family].segment].on_demand

    def _candidates(self, products: Iterable[Product], day: date) -> Iterator[Listing]:
        for product in products:
            for first_delivery in self.windows.deliveries_in_reach(product, day):
                yield from self._listings(product, first_delivery)

    def _fit(self, family: str, first_delivery: date, last_delivery: date) -> tuple[Listing, ...]:
        return tuple(
            listing
            for product in self.venue.products
            if product.family == family
            for listing in self._listings(product, first_delivery)
            if listing.last_delivery == last_delivery
        )

    def _make_listings(self, product: Product, first_delivery: date) -> tuple[Listing, ...]:
        """One for each series; none if no period of the product starts on that day."""
        last_delivery = product.last_delivery(first_delivery)
        if last_delivery is None:
            return ()
        listings = (self._make_listing(product, series, first_delivery, last_delivery) for series in product.series)
        # A peak contract for a weekend would deliver nothing.
        return tuple(listing for listing in listings if listing.volume_mwh)

    def _make_listing(self, product: Product, series: Series, first_delivery: date, last_delivery: date) -> Listing:
        family = self.venue.families[product.family]
        segment = self.venue.segments[family.segment]
        first_trading_day, last_trading_day = self.windows.of(product, series, first_delivery)
        return Listing(
            venue=self.venue.code,
            code=codes.write(series.code, first_delivery),
            product=product.key,
            segment=family.segment,
            family=product.family,
            tenor=product.tenor,
            place=self.venue.place_of(product),
            first_delivery=first_delivery,
            last_delivery=last_delivery,
            first_trading_day=first_trading_day,
            last_trading_day=last_trading_day,
            volume_mwh=volume_mwh(family.profile, first_delivery, last_delivery),
            tick=product.tick if series.order_book else family.registration_tick,
            registration_tick=family.registration_tick,
            min_price=family.min_price,
            min_quantity=family.min_quantity,
            quantity_step=family.quantity_step,
            registration_min_quantity=family.registration_min_quantity or family.min_quantity,
            registration_quantity_step=family.registration_quantity_step or family.quantity_step,
            order_book=series.order_book,
            every_day=product.every_day,
            marked_to_market=segment.marked_to_market,
            imbalance_tariff=segment.imbalance_tariff,
            index=family.index,
            cascade=product.cascade,
            rules=segment.session,
            bilateral=segment.bilateral,
            on_demand=segment.on_demand,
            commodity=family.commodity,
            settlement=family.settlement,
            unit=family.unit,
        )


def catalogue(venue_code: str, revision: int | None = None) -> Catalogue:
    return _load(current_revision() if revision is None else revision, venue_code)


@per_revision
def _load(venue_code: str) -> Catalogue:
    venue = get_venue(venue_code)
    on_demand = any(segment.on_demand for segment in venue.segments.values())
    if on_demand and (added := AddedFamily.objects.filter(venue=venue_code).order_by("pk")):
        venue = venue.with_families({each.name: each.as_family() for each in added})
    return Catalogue(
        venue,
        named_calendar(venue_code),
        HorizonChange.objects.filter(venue=venue_code),
        ExtendedDay.objects.filter(venue=venue_code),
        LimitChange.objects.filter(venue=venue_code),
        Instrument.objects.filter(venue=venue_code) if on_demand else (),
    )
