"""The `fees` kind of import."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from common.files import Column, Row, values
from common.imports import Change, ImportKind, register
from common.models import User
from invoicing.fees import enter_fee
from invoicing.models import Fee
from invoicing.schedules import notices
from products.venues import all_segments, families_of

KINDS: dict[str, tuple[str, ...]] = {
    Fee.Kind.REGISTRATION.value: ("alta", "inscripción"),
    Fee.Kind.PARTICIPATION.value: ("participación",),
    Fee.Kind.TRADING.value: ("negociación",),
    Fee.Kind.OTC.value: ("registro OTC",),
}
SPANISH_SEGMENTS = {"futuros": "futures"}


def _segment(cell: object) -> str:
    written = values.text(cell).lower()
    return SPANISH_SEGMENTS.get(written, written)


@register
class FeeResource(ImportKind):
    name, title = "fees", _("fees")
    model = Fee
    import_permission = "invoicing.import_fee"
    columns = [
        Column("kind", values.choice(KINDS), ("tipo", "concepto"), required=True),
        Column("segment", _segment, ("segmento",), required=True),
        Column("family", values.text, ("familia",)),
        Column("amount", values.amount, ("importe",), required=True),
        Column("valid_from", values.day, ("válido desde", "válida desde", "vigente desde"), required=True),
        Column("notified_on", values.day, ("notificado el", "notificada el", "fecha de notificación")),
    ]
    key = ("kind", "segment", "family", "valid_from")

    def __init__(self, user: User | None = None) -> None:
        super().__init__(user)
        self._entered: list[Fee] = []

    def key_of(self, row: Row) -> tuple[object, ...]:
        return tuple(self._scope(row).values())

    def take(self, row: Row) -> Change:
        before = Fee.objects.filter(**self._scope(row)).values_list("amount", "notified_on").first()
        fee = enter_fee(
            self.user, **self._scope(row), amount=row.values["amount"], notified_on=row.values["notified_on"]
        )
        self._entered.append(fee)
        if before is None:
            return Change.NEW
        return Change.UNCHANGED if before == (fee.amount, fee.notified_on) else Change.UPDATED

    def finish(self) -> None:
        notices.announce(self._entered)
        self._entered.clear()

    def dehydrate_amount(self, fee: Fee) -> Decimal:
        return fee.amount if fee.is_per_mwh else round(fee.amount, 2)

    def _scope(self, row: Row) -> dict[str, Any]:
        return {name: row.values[name] for name in self.key} | {"family": _family(row)}


def _family(row: Row) -> str:
    """In the venue's own spelling. An unknown one is left for `enter_fee` to refuse."""
    written, segment = row.values["family"] or "", row.values["segment"]
    known = families_of(segment) if segment in all_segments() else []
    return next((family for family in known if family.casefold() == written.casefold()), written)
