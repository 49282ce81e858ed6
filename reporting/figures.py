from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from products.models import Contract

PRICES = ("reference", "auction", "last", "maximum", "minimum")
SEVEN_FIGURES = (*PRICES, "spread_percent", "volume_mwh")


@dataclass(frozen=True)
class Figures:
    """What is public of one contract's trading day (rule 7.5), whether we published it or it was imported."""

    day: date
    contract: Contract
    reference: Decimal | None
    auction: Decimal | None
    last: Decimal | None
    maximum: Decimal | None
    minimum: Decimal | None
    spread_percent: Decimal | None
    volume_mwh: int | None
    closed: bool = True
    # Empty for this market's own sessions.
    source: str = ""
    # It replaces figures that were published after the close.
    corrected: bool = False

    @property
    def is_blank(self) -> bool:
        return not self.volume_mwh and all(getattr(self, name) is None for name in (*PRICES, "spread_percent"))

    @property
    def charted_price(self) -> Decimal | None:
        return self.last if self.reference is None else self.reference
