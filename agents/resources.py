"""The register as a file: our own columns, or ENTSO-E's list of party codes as it is published."""

import re
from dataclasses import asdict
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.details import DETAIL_FIELDS, AgentDetails
from agents.models import Agent
from agents.register_import import RegisterRow, enter_row
from common.files import Column, Row, Table, values
from common.imports import Change, ImportKind, RowFault, register

CHANGES = {"new": Change.NEW, "changed": Change.UPDATED, "unchanged": Change.UNCHANGED}


def _segments(cell: Any) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\s,;|/+]+", values.text(cell).lower()))


ENTSO_E = [
    Column("eic", values.code, ("EicCode",), required=True),
    Column("name", aliases=("EicLongName",)),
    Column("vat_id", aliases=("MarketParticipantVatCode",)),
    Column("postcode", aliases=("MarketParticipantPostalCode",)),
    Column("country", aliases=("MarketParticipantIsoCountryCode",)),
    *map(Column, ["EicDisplayName", "EicParent", "EicResponsibleParty", "EicStatus", "EicTypeFunctionList", "type"]),
]


@register
class AgentResource(ImportKind):
    name, title = "agents", _("agents")
    model = Agent
    import_permission = "agents.add_agent"
    columns = [
        Column("name", aliases=("nombre", "razón social", "legal name"), required=True),
        Column("eic", values.code, ("código EIC", "EIC code"), required=True),
        Column("vat_id", aliases=("NIF", "CIF", "NIF-IVA", "IVA", "VAT", "VAT number")),
        Column("address", aliases=("dirección", "domicilio")),
        Column("postcode", aliases=("código postal", "CP", "postal code")),
        Column("town", aliases=("población", "localidad", "ciudad", "municipio", "city")),
        Column("province", aliases=("provincia",)),
        Column("country", aliases=("país",)),
        Column("email", aliases=("correo", "correo electrónico")),
        Column("segments", _segments, ("segmentos", "segmento", "segment")),
        Column("admitted_on", values.day, ("fecha de alta", "alta", "fecha de admisión", "admitido el")),
    ]
    other_layouts = [ENTSO_E]
    key = ("eic",)

    def begin(self, table: Table) -> None:
        self.published_list = table.columns is ENTSO_E

    def key_of(self, row: Row) -> tuple[Any, ...]:
        return (row.values["eic"].replace(" ", ""),)

    def take(self, row: Row) -> Change:
        cells = row.values
        if self.published_list:
            if (cells["type"] or "X").upper() != "X":
                raise RowFault("type", _("Only a party's code, of type X, names a company."))
            cells["name"] = cells["name"] or cells["EicDisplayName"]
        details = AgentDetails(**{name: cells.get(name) or "" for name in DETAIL_FIELDS})
        entry = RegisterRow(details, cells.get("segments") or (), cells.get("admitted_on"))
        return CHANGES[enter_row(self.user, entry, overwrite=not self.published_list)]

    def get_queryset(self) -> QuerySet[Agent]:
        return Agent.objects.prefetch_related("segments").order_by("name", "eic")

    def export_record(self, agent: Agent) -> list[Any]:
        row = RegisterRow.of(agent)
        return [*asdict(row.details).values(), " ".join(row.segments), row.admitted_on]
