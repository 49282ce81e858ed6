"""The columns of MIBGAS's results files. Their titles changed between 2021 and 2025."""

from typing import Any

from django.utils.translation import gettext as _

from common.files import Column, values

parse_price = values.with_places(values.price, 3, below=100_000)


def parse_volume(cell: Any) -> int:
    if (volume := values.integer(cell)) < 0:
        raise ValueError(_("A volume cannot be negative."))
    return volume


def parse_code(length: int) -> values.Parser:
    bounded = values.text_up_to(length)
    return lambda cell: bounded(values.code(cell))


_BOUNDED_NAME = parse_code(60)


def _product(cell: Any) -> str:
    """In capitals, but for the one word that MIBGAS spells otherwise."""
    return str(_BOUNDED_NAME(cell)).replace("BOM", "BoM")


def _place(cell: Any) -> str:
    """A mistyped place would quietly part a row from its contract."""
    place = str(parse_code(20)(cell))
    if not (place.isascii() and place.isalnum()):
        raise ValueError(_("“%s” is not the code of a place, such as PVB.") % place)
    return place


def _prices(name: str, *titles: str) -> Column:
    return Column(name, parse_price, (*titles, *(f"{title} [EUR/MWh]" for title in titles)))


def _volumes(name: str, *titles: str) -> Column:
    return Column(name, parse_volume, (*titles, *(f"{title} [MWh]" for title in titles)))


_SPREAD_TITLES = ("Price difference between purchases and sales", "Diferencia de precio entre compras y ventas")

TRADING = [
    Column("day", values.day, ("Trading day", "Día de negociación", "Fecha de negociación"), required=True),
    Column("product", _product, ("Producto",), required=True),
    Column("place", _place, ("Place of delivery", "Lugar de entrega", "Punto de entrega"), required=True),
    Column("area", parse_code(20), ("Zona",), required=True),
    Column("first_delivery", values.day, ("First Day Delivery", "Primer día de entrega"), required=True),
    Column("last_delivery", values.day, ("Last Day Delivery", "Último día de entrega"), required=True),
    _prices("reference", "Reference Price", "Daily Reference Price", "Precio de referencia"),
    _prices("auction", "Auction Price", "Daily Auction Price", "Precio de subasta"),
    # The CSV's "MIBGAS Daily Price" equals the workbook's last price, not its reference price.
    _prices("last", "Last Price", "Last Daily Price", "MIBGAS Daily Price", "Precio último", "Precio diario MIBGAS"),
    _prices("bid", "Bid"),
    _prices("ask", "Ask"),
    Column("last_method", values.text_up_to(20), ("Source", "Fuente")),
    _prices("maximum", "Maximum Price", "Maximum Daily Price", "Precio máximo"),
    _prices("minimum", "Minimum Price", "Minimum Daily Price", "Precio mínimo"),
    Column("spread_percent", values.with_places(values.price, 2), _SPREAD_TITLES),
    _volumes("auction_volume_mwh", "Auction Volume Traded", "Volumen negociado en subasta"),
    _volumes("otc_volume_mwh", "OTC Volume Registered", "Volumen OTC registrado"),
    _volumes("volume_mwh", "Volume Traded", "Daily Volume Traded", "Volumen negociado"),
    _prices("end_of_day", "EOD Price"),
]

# A column of prices is named for its index. Where a sheet has a row for each area, "{area}" completes the name.
INDEX_PRICES = [
    _prices("PVB-LPI", "MIBGAS PVB Last Price Index Day-Ahead"),
    _prices("PVB-API", "MIBGAS PVB Average Price Index Day-Ahead"),
    _prices("VTP-LPI", "MIBGAS VTP Last Price Index Day-Ahead"),
    _prices("VTP-API", "MIBGAS VTP Average Price Index Day-Ahead"),
    _prices("MIBGAS-ES", "MIBGAS-ES Index"),
    _prices("MIBGAS-PT", "MIBGAS-PT Index"),
    _prices("LNG-ES", "MIBGAS LNG-ES Index"),
    _prices("AVB-ES", "MIBGAS AVB-ES Index"),
    _prices("MIBGAS-{area}", "MIBGAS Index"),
    _prices("LNG-{area}", "MIBGAS LNG Index"),
    _prices("AVB-{area}", "MIBGAS AVB Index"),
]
INDEXES = [
    Column("gas_day", values.day, ("Delivery day", "Día de entrega"), required=True),
    Column("area", parse_code(20), ("Zona",)),
    *INDEX_PRICES,
    _volumes("MIBGAS-{area} volume", "MIBGAS Volume"),
    _volumes("LNG-{area} volume", "MIBGAS LNG Volume"),
    _volumes("AVB-{area} volume", "MIBGAS AVB Volume"),
]
