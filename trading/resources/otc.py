"""OTC registrations from a file. Each row is checked like any other registration, and awaits its confirmation."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import IO, ClassVar

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.access import Actor
from agents.models import Agent, Intermediary
from common import clock
from common.errors import Refused
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register
from common.money import shown_price
from common.revision import current_revision
from trading.book_directory import product_named
from trading.live_book import locked_books
from trading.models import OtcRegistration
from trading.otc.access import Registrant, registrant_of, user_of
from trading.otc.registration import Deal, register_for
from trading.otc.service_hours import book_id_of

# The books stay locked while a file is read.
MAX_ROWS = 500
PRODUCT = Column("product", values.text, ("producto", "contrato", "contract"), required=True)
DEAL_COLUMNS = [
    Column("ref", values.text_up_to(64), ("referencia", "reference"), required=True),
    PRODUCT,
    Column("buyer", values.code, ("comprador",), required=True),
    Column("seller", values.code, ("vendedor",), required=True),
    Column("quantity", values.integer, ("cantidad",), required=True),
    Column("price", values.with_places(values.price, 3, below=100_000), ("precio",), required=True),
    Column("portfolio", values.text_up_to(40), ("cartera",)),
]


@register
class OtcResource(ImportKind):
    """For staff, who name in each row the agent or broker that asked for it."""

    name, title = "otc", _("OTC registrations")
    model = OtcRegistration
    import_permission = "trading.import_otcregistration"
    columns = [Column("registrant", values.code, ("registrador",), required=True), *DEAL_COLUMNS]
    key: ClassVar[tuple[str, ...]] = ("registrant", "ref")

    def begin(self, table: Table) -> None:
        codes = [row.values["product"] for row in Table(table.sheet, table.header_row, table.header, [PRODUCT])]
        if len(codes) > MAX_ROWS:
            raise Refused("too_large", _("A file holds at most %d registrations. Split it.") % MAX_ROWS)
        book_ids = []
        for code in set(codes):
            with suppress(Refused):
                product = product_named(current_revision(), code)
                if product.listing.order_book and product.catalogue.is_listed(product.listing, clock.today()):
                    book_ids.append(book_id_of(product.listing))
        # Books are locked in the order of their ids, not the file's, and stay so until the import ends.
        with locked_books(book_ids):
            pass

    def take(self, row: Row) -> Change:
        deal = Deal(**{column.name: cell for column in DEAL_COLUMNS if (cell := row.values[column.name]) is not None})
        _registration, created = register_for(self.user, self.registrant_of(row), deal)
        return Change.NEW if created else Change.UNCHANGED

    def registrant_of(self, row: Row) -> Registrant:
        eic = row.values["registrant"].replace(" ", "")
        brokers = Intermediary.objects.filter(kind=Intermediary.Kind.BROKER)
        registrant = brokers.filter(eic=eic).first() or Agent.objects.filter(eic=eic).first()
        if registrant is None:
            raise RowFault("registrant", _("No agent or broker has the EIC %s.") % eic[:30])
        return registrant

    def get_queryset(self) -> QuerySet[OtcRegistration]:
        return OtcRegistration.objects.in_full().order_by("pk")

    def dehydrate_registrant(self, registration: OtcRegistration) -> str:
        return registration.registrant.eic

    def dehydrate_product(self, registration: OtcRegistration) -> str:
        return registration.contract.code

    def dehydrate_buyer(self, registration: OtcRegistration) -> str:
        return registration.buyer.eic

    def dehydrate_seller(self, registration: OtcRegistration) -> str:
        return registration.seller.eic

    def dehydrate_price(self, registration: OtcRegistration) -> Decimal:
        return shown_price(registration.price, registration.contract.tick)

    def dehydrate_portfolio(self, registration: OtcRegistration) -> str:
        portfolio = registration.registrant_portfolio
        return portfolio.name if portfolio else ""


class OwnOtcFile(OtcResource):
    """The file that an agent or a broker uploads in the portal."""

    columns = DEAL_COLUMNS
    key = ("ref",)

    def __init__(self, actor: Actor) -> None:
        super().__init__(user_of(actor))
        self.registrant = registrant_of(actor)

    def may_import(self) -> bool:
        return True

    def registrant_of(self, row: Row) -> Registrant:
        return self.registrant

    def tables(self, file: IO[bytes]) -> Iterator[Table]:
        for table in super().tables(file):
            if "registrant" in map(values.plain, table.unknown):
                raise Refused("invalid", _("Leave out the column “registrant”: every row is registered in your name."))
            yield table
