"""Which fee is in force."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from invoicing.models import Fee


class Schedule:
    """A set of fee rows, held in memory. They need not be saved, so a proposed schedule can be tried."""

    def __init__(self, fees: Iterable[Fee]) -> None:
        self._newest_first: dict[tuple[str, str, str], list[Fee]] = defaultdict(list)
        self._contents = set()
        for fee in sorted(fees, key=lambda fee: fee.valid_from, reverse=True):
            self._newest_first[fee.kind, fee.segment, fee.family].append(fee)
            self._contents.add((fee.pk, fee.amount, fee.valid_from))

    @classmethod
    def up_to(cls, day: date) -> "Schedule":
        return cls(Fee.objects.filter(valid_from__lte=day))

    def in_force_on(self, day: date) -> list[Fee]:
        rows = (self.row(*scope, day) for scope in self._newest_first)
        return sorted(filter(None, rows), key=lambda fee: (fee.segment, Fee.Kind.values.index(fee.kind), fee.family))

    def replaced_by(self, fee: Fee) -> Fee | None:
        """The row that would apply on that fee's first day, if the fee were not there."""
        if fee.is_per_mwh:
            return self.for_trade(fee.segment, fee.family, fee.valid_from, is_otc=fee.kind == Fee.Kind.OTC)
        return self.row(fee.kind, fee.segment, fee.family, fee.valid_from)

    def same_as(self, other: "Schedule") -> bool:
        return self._contents == other._contents

    def row(self, kind: str, segment: str, family: str, day: date) -> Fee | None:
        return next((fee for fee in self._newest_first.get((kind, segment, family), ()) if fee.valid_from <= day), None)

    def for_trade(self, segment: str, family: str, day: date, *, is_otc: bool) -> Fee | None:
        """The family's row wins over the segment's; an OTC trade pays the trading fee where no OTC fee is set."""
        kinds = [Fee.Kind.OTC, Fee.Kind.TRADING] if is_otc else [Fee.Kind.TRADING]
        candidates = (self.row(kind, segment, scope, day) for kind in kinds for scope in (family, ""))
        return next(filter(None, candidates), None)
