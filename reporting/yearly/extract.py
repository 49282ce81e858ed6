"""Writes the CSV: four products' last prices, with a semicolon after every field, as MIBGAS does."""

import csv
import io
from datetime import datetime

from common.files.writers import escaped
from reporting.yearly import layout
from reporting.yearly.contents import Contents

DAY = "%d/%m/%Y"


def csv_bytes(contents: Contents, prepared_at: datetime) -> bytes:
    priced = [
        (row, row.last)
        for row in (*contents.results, *contents.eve)
        if row.product in layout.CSV_PRODUCTS and row.last is not None
    ]
    publishers = ", ".join(sorted({row.source for row, _price in priced} - {""}))
    file = io.StringIO()
    writer = csv.writer(file, delimiter=";")
    writer.writerow([f"Fecha Emisión :{prepared_at:{DAY} - %H:%M}", publishers and f"Includes data of {publishers}"])
    file.write(f"{layout.CSV_HEADER}\r\n")
    for row, price in priced:
        delivery = row.first_delivery.strftime(DAY), row.last_delivery.strftime(DAY)
        names = row.product, escaped(row.place), escaped(row.area)
        writer.writerow([row.day.strftime(DAY), *names, *delivery, f"{price.normalize():f}", ""])
    return file.getvalue().encode()
