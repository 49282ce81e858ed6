"""Reads what the public may see: each day's prices, in any version, and imported history."""

from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from common import clock
from common.errors import Refused
from common.instance import is_test
from products.listings import Listing
from products.models import Contract
from products.switching.running import running_segments
from products.venues import get_venue
from reporting.figures import SEVEN_FIGURES, Figures
from reporting.report_versions import Version, versions_of
from trading.disclosure import rules as disclosure
from trading.models import DailyPrice, PublishedResult

_position_day = attrgetter(
    "day", "contract.venue", "contract.family", "contract.place", "contract.first_delivery", "contract.last_delivery"
)


@dataclass(frozen=True)
class Part:
    source: str
    priced: list[Figures]
    blank: list[Figures]


@dataclass(frozen=True)
class DaySheet:
    day: date
    rows: list[Figures]
    version: int = 1
    versions: list[Version] = field(default_factory=list)

    @property
    def is_corrected(self) -> bool:
        return self.version > 1

    @property
    def is_superseded(self) -> bool:
        return self.version < len(self.versions)

    @property
    def shown_version(self) -> Version | None:
        return self.versions[self.version - 1] if self.versions else None

    @property
    def is_open(self) -> bool:
        return any(not row.closed for row in self.rows)

    @property
    def may_lack_deferred(self) -> bool:
        """Said of every such day, so that it does not tell on which of them a trade was deferred."""
        return any(row.contract.segment in disclosure.segments() for row in self.rows)

    @property
    def parts(self) -> list[Part]:
        groups = [(source, list(rows)) for source, rows in groupby(self.rows, attrgetter("source"))]
        return [
            Part(source, [row for row in rows if not row.is_blank], [row for row in rows if row.is_blank])
            for source, rows in groups
        ]


def sheet_of(day: date, venue: str = "", version: int | None = None) -> DaySheet:
    """Of one venue, or of all that run; in the latest version unless one is named."""
    versions = versions_of(day, venue)
    latest = len(versions) or 1
    number = latest if version is None else version
    if not 1 <= number <= latest:
        problem = _("This report has no version %(asked)d. Its latest is version %(latest)d.")
        raise Refused("not_found", problem % {"asked": number, "latest": latest}, status=404)
    rows = _figures(Q(day=day) & _shown(venue), versions[number - 1].last_price_id if versions else 0)
    return DaySheet(day, sorted(rows, key=_place_in_report), number, versions)


def history_of(contract: Contract | Listing, until: date = date.max) -> list[Figures]:
    """Oldest first, under every code that the same family and delivery days have been listed as."""
    position = Q(
        contract__venue=contract.venue,
        contract__family=contract.family,
        contract__place=contract.place,
        contract__first_delivery=contract.first_delivery,
        contract__last_delivery=contract.last_delivery,
    )
    return sorted((row for row in _figures(position & Q(day__lte=until)) if not row.is_blank), key=attrgetter("day"))


def day_before(day: date, venue: str = "") -> date | None:
    days = (rows.filter(day__lt=day).order_by("-day").values_list("day", flat=True).first() for rows in _tables(venue))
    return max(filter(None, days), default=None)


def day_after(day: date, venue: str = "") -> date | None:
    days = (rows.filter(day__gt=day).order_by("day").values_list("day", flat=True).first() for rows in _tables(venue))
    return min(filter(None, days), default=None)


def _tables(venue: str) -> tuple[QuerySet[Any], ...]:
    return DailyPrice.objects.filter(_shown(venue)), _imported().filter(_shown(venue))


def _shown(venue: str) -> Q:
    running = Q(contract__segment__in=list(running_segments()))
    return running & Q(contract__venue=venue) if venue else running


def _imported() -> QuerySet[PublishedResult]:
    """Past days alone: a test instance's clock may lie inside the imported year."""
    return PublishedResult.objects.filter(contract__isnull=False, day__lt=clock.today())


def _own(wanted: Q, last_price_id: int | None) -> QuerySet[Any]:
    """The prices that stood when that one was published, or that stand now."""
    known = DailyPrice.objects.all() if last_price_id is None else DailyPrice.objects.filter(pk__lte=last_price_id)
    same = known.filter(contract=OuterRef("contract"), day=OuterRef("day"))
    standing = known.filter(wanted, ~Exists(same.filter(version__gt=OuterRef("version"))))
    return standing.annotate(corrected=Exists(same.filter(version__lt=OuterRef("version"), closed=True)))


def _figures(wanted: Q, last_price_id: int | None = None) -> list[Figures]:
    """Where both have a position's day, ours wins; but on a test instance ours is simulated, so the import does."""
    own = [
        Figures(price.day, price.contract, closed=price.closed, corrected=price.corrected, **_seven_figures(price))
        for price in _own(wanted, last_price_id).select_related("contract")
    ]
    imported = [
        Figures(result.day, result.contract, source=result.source, **_seven_figures(result))
        for result in _imported().filter(wanted).select_related("contract")
        if result.contract
    ]
    preferred, others = (imported, own) if imported and is_test() else (own, imported)
    taken = set(map(_position_day, preferred))
    return preferred + [row for row in others if _position_day(row) not in taken]


def _seven_figures(record: DailyPrice | PublishedResult) -> dict[str, Any]:
    return {name: getattr(record, name) for name in SEVEN_FIGURES}


def _place_in_report(row: Figures) -> tuple[object, ...]:
    """As the venue's file lists its products, which is as its rulebook does."""
    contract = row.contract
    products = [product.key for product in get_venue(contract.venue).products]
    rank = products.index(contract.product) if contract.product in products else len(products)
    return row.source, contract.venue, rank, contract.first_delivery, contract.code
