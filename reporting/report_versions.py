"""The versions of a day's report. They follow from the published prices, which are never edited.

Version 1 is the day as first published. Each publication that replaces a closed session's figures begins the next.
"""

from dataclasses import dataclass, field
from datetime import date, datetime

from products.switching.running import running_venues
from trading.models import DailyPrice


@dataclass
class Version:
    number: int
    # When it began; for version 1, when its last price was added.
    published_at: datetime
    # The codes of the contracts that it corrected.
    corrected: list[str] = field(default_factory=list)
    last_price_id: int = 0


def versions_of(day: date, venue: str = "") -> list[Version]:
    """Oldest first. A day with nothing of this market's own has none."""
    venues = [venue] if venue else [each.code for each in running_venues()]
    prices = DailyPrice.objects.filter(day=day, contract__venue__in=venues).order_by("pk")
    versions: list[Version] = []
    final: set[int] = set()
    for pk, contract_id, code, closed, at in prices.values_list(
        "pk", "contract", "contract__code", "closed", "published_at"
    ):
        is_correction = contract_id in final
        if not versions or (is_correction and not _is_part_of(versions[-1], code, at)):
            versions.append(Version(len(versions) + 1, at))
        current = versions[-1]
        current.last_price_id = pk
        if is_correction:
            current.corrected.append(code)
        elif current.number == 1:
            current.published_at = at
        if closed:
            final.add(contract_id)
    return versions


def _is_part_of(version: Version, code: str, at: datetime) -> bool:
    """Corrections that are published together make one version."""
    return bool(version.corrected) and version.published_at == at and code not in version.corrected
