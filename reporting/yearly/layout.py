"""The sheets and columns of MIBGAS's 2025 files. Spreadsheets look titles up, so each keeps its breaks and spaces."""

from typing import NamedTuple

DATE, TEXT, PRICE, FINE_PRICE, VOLUME = "dd/MM/yyyy", "General", "0.00", "0.000", "#,##0"


class Column(NamedTuple):
    field: str
    title: str
    number_format: str


def _trading(price: str, *, otc: bool = True) -> list[Column]:
    return [
        Column("day", "Trading day", DATE),
        Column("product", "Product", TEXT),
        Column("place", "Place of delivery", TEXT),
        Column("area", "Area", TEXT),
        Column("first_delivery", "First Day Delivery", DATE),
        Column("last_delivery", "Last Day Delivery", DATE),
        Column("reference", "Reference Price\n[EUR/MWh]", price),
        Column("auction", "Auction Price\n[EUR/MWh]", price),
        Column("last", "Last Price\n[EUR/MWh]", price),
        Column("bid", "Bid\n[EUR/MWh]", price),
        Column("ask", "Ask\n[EUR/MWh]", price),
        Column("last_method", "Source", TEXT),
        Column("maximum", "Maximum Price\n[EUR/MWh]", price),
        Column("minimum", "Minimum Price\n[EUR/MWh]", price),
        Column("spread_percent", "Price difference between purchases and sales\n[%]", price),
        Column("auction_volume_mwh", "Auction Volume Traded\xa0[MWh]", VOLUME),
        *([Column("otc_volume_mwh", "OTC Volume Registered [MWh]", VOLUME)] if otc else []),
        Column("volume_mwh", "Volume Traded\n[MWh]", VOLUME),
    ]


HUBS, TTF, LPI, TVB, AVB = (f"Trading Data {name}" for name in ("PVB&VTP", "PVB-TTF", "PVB-LPI", "TVB", "AVB"))
TRADING_SHEETS = {
    HUBS: _trading(PRICE),
    TTF: _trading(FINE_PRICE),
    LPI: _trading(FINE_PRICE),
    TVB: _trading(PRICE),
    AVB: _trading(PRICE, otc=False),
}

INDEX_SHEET = "MIBGAS Indexes"
DELIVERY_DAY = Column("day", "Delivery day", DATE)
INDEXES = [
    Column("PVB-LPI", "MIBGAS PVB Last Price Index Day-Ahead\n[EUR/MWh]", PRICE),
    Column("PVB-API", "MIBGAS PVB Average Price Index Day-Ahead\n[EUR/MWh]", PRICE),
    Column("VTP-LPI", "MIBGAS VTP Last Price Index Day-Ahead\n[EUR/MWh]", PRICE),
    Column("VTP-API", "MIBGAS VTP Average Price Index Day-Ahead\n[EUR/MWh]", PRICE),
    Column("MIBGAS-ES", "MIBGAS-ES Index\n[EUR/MWh]", PRICE),
    Column("MIBGAS-PT", "MIBGAS-PT Index\n[EUR/MWh]", PRICE),
    Column("LNG-ES", "MIBGAS\nLNG-ES Index\n[EUR/MWh]", PRICE),
    Column("AVB-ES", "MIBGAS\nAVB-ES Index\n[EUR/MWh]", PRICE),
]

# This market has no such figures. The headers stay, so that a query on one finds no rows instead of failing.
EMPTY_SHEETS = {
    "Auctions on request": [
        *("Trading day", "Product", "Description", "Place of delivery", "Area", "Auction start time"),
        *("Auction end time", "Auction type [MSA vs OTC]", "Auction Price\n[EUR/MWh]"),
        "Auction Volume Traded\xa0[MWh]",
    ],
    "Regulated gas": ["Trading Day ", "Product", "Delivery Zone", "Gas type", "Price\n[EUR/MWh]", "Volume \n[MWh]"],
    "Prices PVB&VTP Imbalances Rates": [
        *("Date", "Zone", "Weighted average price\n[EUR/MWh]"),
        "TSO highest purchase price for balancing actions\n[EUR/MWh]",
        "TSO lowest sale price for balancing actions\n[EUR/MWh]",
        *("Marginal purchase price\n[EUR/MWh]", "Marginal sales Price\n[EUR/MWh]"),
        "Reference price for Intraday Product \n[EUR/MWh]",
    ],
    "Prices TVB&AVB Imbalances Rates": [
        *("Date", "Zone", "Infrastructure", "Price for purchase imbalances rate\n[EUR/MWh]"),
        *("Price for sales imbalances rate\n[EUR/MWh]", "Price for correction rate [EUR/MWh]"),
        "Weighted average TSO purchases price for balancing actions for TVB and AVB\n[EUR/MWh]",
        "Weighted average TSO sales price for balancing actions for TVB and AVB\n[EUR/MWh]",
        "TSO highest purchase price for balancing actions for PVB\n[EUR/MWh]",
        "TSO lowest sale price for balancing actions for PVB\n[EUR/MWh]",
        *("Weighted average price in PVB\n[EUR/MWh]", "Weighted average price in TVB\n[EUR/MWh]"),
    ],
}

CSV_PRODUCTS = ("GDAES_D+1", "GMAES", "GQES_Q+1", "GYES_Y+1")
CSV_HEADER = (
    'Trading day;Product;Place of delivery;Area;First Day Delivery;Last Day Delivery;"MIBGAS Daily Price [EUR/MWh]";'
)


def sheet_of(product: str, place: str) -> str:
    if product.startswith("PVB-TTF"):
        return TTF
    if product.startswith("PVB-LPI"):
        return LPI
    return {"TVB": TVB, "AVB": AVB}.get(place, HUBS)
