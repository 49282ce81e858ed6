"""A clean file of each import kind, as its export would write it. A new kind needs one here."""

from typing import NamedTuple

ALDER, BIRCH = "21XSAMPLE-ALDERH", "21XSAMPLE-BIRCHX"


class Sample(NamedTuple):
    header: str
    spanish_header: str
    rows: list[str]
    # The columns that hold codes, which people also type in lower case.
    codes: str

    @property
    def table(self):
        return [line.split("|") for line in [self.header, *self.rows]]


# It is 3 November 2026, and ALDER and BIRCH are agents.
SAMPLES = {
    "agents": Sample(
        "name|eic|vat_id|address|postcode|town|province|country|email|segments|admitted_on",
        "Razón social|Código EIC|NIF|Dirección|Código postal|Población|Provincia|País|Correo|Segmentos|Fecha de alta",
        [
            "Compañía Ejemplo, S.A.|21XSAMPLE-CEDARF|ESB00000000|Calle Ficticia; 2|08001|Barcelona|Barcelona|ES"
            "|office@cedar.example|futures|2024-02-01",
            '=Example "Elm" Gas|21XSAMPLE-ELM--L|||||||||',
        ],
        "eic vat_id country",
    ),
    "authorisations": Sample(
        "list|eic|area|status|valid_from|valid_to",
        "Lista|Código EIC|Área de balance|Estado|Desde|Hasta",
        [f"update|{ALDER}|PVB|total|2026-11-03|", f"update|{BIRCH}|TVB|partial|2026-12-01|2027-01-02"],
        "eic area",
    ),
    "ccp_limits": Sample(
        "day|product|min_price|max_price|max_quantity",
        "Día|Producto|Precio mínimo|Precio máximo|Cantidad máxima",
        ["2026-11-04|GMES 2702|20.125|1234.50|5000", "2026-11-04|GQES 27Q2|20.50|40.00|"],
        "product",
    ),
    "ccp_status": Sample(
        "list|eic|segment|status|valid_from|valid_to",
        "Lista|Código EIC|Segmento|Estado|Desde|Hasta",
        [f"update|{ALDER}|futures|total|2026-11-03|", f"update|{BIRCH}|futures|none|2026-12-01|2027-01-02"],
        "eic",
    ),
    "fees": Sample(
        "kind|segment|family|amount|valid_from|notified_on",
        "Tipo|Segmento|Familia|Importe|Válido desde|Notificado el",
        ["participation|futures||1234.50|2027-01-01|2026-11-02", "trading|futures|PVB|0.0025|2027-01-01|2026-11-02"],
        "family",
    ),
    "indexes": Sample(
        "day|index|price|volume_mwh|source",
        "Día de gas|Índice|Precio|Volumen|Fuente",
        ["2026-10-01|PVB-LPI|1234.50|12000|Índices Ejemplo", "2026-10-02|PVB-LPI|31.125||Índices Ejemplo"],
        "index",
    ),
    "otc": Sample(
        "registrant|ref|product|buyer|seller|quantity|price",
        "Registrador|Referencia|Producto|Comprador|Vendedor|Cantidad|Precio",
        [f"{ALDER}|año-1|GMES 2702|{ALDER}|{BIRCH}|10|1234.50", f"{BIRCH}|b|GQES 27Q2|{ALDER}|{BIRCH}|2000|30.125"],
        "registrant product buyer seller",
    ),
    "results": Sample(
        "day|product|place|area|first_delivery|last_delivery|reference|volume_mwh",
        "Día de negociación|Producto|Lugar de entrega|Zona|Primer día de entrega|Último día de entrega"
        "|Precio de referencia|Volumen negociado",
        [
            "2026-10-01|GMES_M+2|PVB|ES|2026-12-01|2026-12-31|1234.50|3100",
            "2026-10-02|GDAES_D+1|PVB|ES|2026-10-03|2026-10-03|30.125|50",
        ],
        "product place area",
    ),
    "settlement_prices": Sample(
        "date|product|price",
        "Fecha|Producto|Precio",
        ["2026-11-02|GMES 2702|1234.50", "2026-11-03|GQES 27Q2|30.125"],
        "product",
    ),
    "trades": Sample(
        "id|time|product|buyer|seller|quantity|price|origin",
        "Identificador|Fecha y hora|Producto|Comprador|Vendedor|Cantidad|Precio|Origen",
        [
            f"año-1|2026-10-01T10:15:00|GMES 2612|{ALDER}|{BIRCH}|2000|1234.50|continuous",
            f"t2|2026-11-02T09:30:00|GQES 27Q2|{BIRCH}|{ALDER}|5|30.125|otc",
        ],
        "product buyer seller",
    ),
}
