"""One input beyond each limit of docs/size-limits.md, with the words of its refusal. None needs a database."""

import io
import struct
import zipfile
import zlib
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from types import SimpleNamespace

from django.conf import settings
from django.core.files import File
from django.http import HttpResponse
from django.test import RequestFactory
from rest_framework.request import Request

from agents import rate_limits
from agents.authorisations import receipts
from clearing.ccp import documents as ccp_documents
from common import documents
from common.api import BoundedJSONParser, Pagination
from common.branding import logo
from common.files import Column, read_table
from invoicing.statements.reading import read_statements
from invoicing.verification import integrity
from mibgas_site.body_limit import refuse_huge_bodies
from products.venues import read_venue
from reporting.public_api.access import PublicAPIMixin
from tests.invoicing.collection.builders import norma43
from tests.workbooks import cell, xlsx
from trading.api import bulk_orders
from trading.recordings import upload
from trading.resources.otc import PRODUCT, OtcResource
from trading.views import otc

MB = 2**20
ENTITIES = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
EXPANDING_XML = f'<!DOCTYPE a [<!ENTITY e0 "gas">{ENTITIES}]><a>&e9;</a>'.encode()
AGENT = SimpleNamespace(agent_id=1, is_broker=False, rates=SimpleNamespace(orders=None, reads=None))
requests = RequestFactory()


def zeros():
    """Far more than the cap, so that whoever reads it whole fails. It takes no room on disk."""
    file = TemporaryFile()  # noqa: SIM115
    file.truncate(4096 * MB)
    return File(file, "upload")


def table(content):
    return list(read_table(io.BytesIO(content), [Column("name")]))


def json_body(content):
    return BoundedJSONParser().parse(io.BytesIO(content))


def declared_body(path):
    request = requests.post(path, CONTENT_LENGTH=str(256 * MB + 1))
    response = refuse_huge_bodies(lambda request: HttpResponse())(request)
    return f"{response.status_code} {response.content.decode()}"


def form(body):
    return requests.post("/", body, "application/x-www-form-urlencoded").POST


def inflating_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("sheet.xml", "")
        archive.getinfo("sheet.xml").file_size = 1024 * MB + 1
    return file.getvalue()


def picture(side):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 6, 0, 0, 0)
    return File(io.BytesIO(b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT")), "logo.png")


def venue(text):
    with TemporaryDirectory() as folder:
        (path := Path(folder, "venue.toml")).write_text(text)
        return read_venue(path)


def hammer(count, setting, rate):
    setattr(settings, setting, rate)
    for _ in range(20 * rate):
        count()


def long_movement():
    header, movement, *_rest = norma43(("2026-11-02", "1.00", "text")).splitlines(keepends=True)
    return header + movement + b"2301\n" * 900_000


def far_cells(corner):
    return xlsx(f"<row>{cell('A1', 'name')}</row><row>{cell(corner, 'x')}</row>")


def one_text_everywhere():
    return xlsx('<row><c t="s"><v>0</v></c></row>' * 20_000, shared_text="x" * 100_000)


CASES = {
    "any request": (lambda: declared_body("/portal/login/"), "413 The request is larger than 256 MB"),
    "any request to the API": (lambda: declared_body("/api/v1/orders/"), '413 {"code": "too_large"'),
    "form size": (lambda: form("a=" + "x" * (5 * MB // 2)), "RequestDataTooBig"),
    "form fields": (lambda: form("&".join(["a=1"] * 1001)), "TooManyFieldsSent"),
    "form files": (lambda: requests.post("/", {"a": [io.BytesIO(b"x") for _ in range(101)]}).FILES, "TooManyFilesSent"),
    "JSON size": (lambda: BoundedJSONParser().parse(zeros()), "larger than 65536 bytes"),
    "JSON depth": (lambda: json_body(b'{"a":' * 21 + b"1" + b"}" * 21), "more than 20 levels"),
    "JSON depth beyond the stack": (lambda: json_body(b"[" * 60_000), "more than 20 levels"),
    "JSON number": (lambda: json_body(b'{"a":' + b"9" * 60_000 + b"}"), "not valid JSON"),
    "batch size": (lambda: bulk_orders.BatchParser().parse(zeros()), "larger than 262144 bytes"),
    "batch orders": (lambda: bulk_orders._orders_in({"orders": [{}] * 101}), "1 to 100 orders"),
    "page": (lambda: f"{Pagination().get_page_size(Request(requests.get('/?limit=999999')))} rows", "1000 rows"),
    "order rate": (lambda: hammer(lambda: rate_limits.count_orders(AGENT), "ORDERS_PER_SECOND", 5), "5 orders a"),
    "read rate": (lambda: hammer(lambda: rate_limits.count_read(AGENT), "READS_PER_SECOND", 5), "5 reads a"),
    "public rate": (
        lambda: hammer(lambda: PublicAPIMixin().check_throttles(requests.get("/")), "PUBLIC_READS_PER_SECOND", 5),
        "5 requests a second",
    ),
    "table size": (lambda: read_table(zeros(), [Column("name")]), "larger than 200 MB"),
    "table rows": (lambda: table(b"name\n" + b"a\n" * 2_001_000), "more than 2 million rows"),
    "row length": (lambda: table(b"," * 60 * MB), "Row 1 is longer than a million characters"),
    "row of many lines": (lambda: table(b"name\n" + b'"\n",' * 300_000), "Row 2 is longer than a million characters"),
    "columns": (lambda: table(b"name," * 16_384), "Row 1 has more than 16384 cells"),
    "cell length": (lambda: table(b"name\n" + b"x" * 131_073), "field larger than field limit (131072)"),
    "workbook unpacked": (lambda: table(inflating_workbook()), "larger than 1 GB unpacked"),
    "workbook sheets": (lambda: table(xlsx("", sheets=101)), "more than 100 sheets"),
    "workbook rows": (lambda: table(far_cells("A2001000")), "Sheet S0 cannot be read"),
    "workbook with cells far apart": (lambda: table(far_cells("CQ1000000")), "too much memory"),
    "workbook with one text everywhere": (lambda: table(one_text_everywhere()), "too much memory"),
    "authorisations": (lambda: receipts.read_within_limit(zeros()), "larger than 10 MB"),
    "OTC file size": (lambda: otc._preview(AGENT, zeros()), "larger than 1 MB"),
    "OTC file rows": (
        lambda: OtcResource().begin(read_table(io.BytesIO(b"product\n" + b"x\n" * 501), [PRODUCT])),
        "at most 500 registrations",
    ),
    "statement size": (lambda: read_statements(bytes(20 * MB + 1)), "larger than 20 MB"),
    "Norma 43 lines": (lambda: read_statements(b"11" + b"\n" * 19 * MB + b"88"), "more than a million lines"),
    "Norma 43 text": (lambda: read_statements(long_movement()), "more than 50 further records"),
    "camt.053 entities": (lambda: read_statements(EXPANDING_XML), "DTD or entities"),
    "camt.053 depth": (lambda: read_statements(b"<a>" * 6_000_000), "more than 50 levels"),
    "camt.053 elements": (lambda: read_statements(b"<a>" + b"<b/>" * 5_000_000), "more than a million elements"),
    "invoice size": (lambda: integrity.check(bytes(10 * MB + 1)), "larger than 10 MB"),
    "invoice DTD": (lambda: integrity.check(b'<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'), "has a DTD"),
    "invoice entities": (lambda: integrity.check(EXPANDING_XML), "BadInput: The file"),
    "invoice depth": (lambda: integrity.check(b"<a>" * 300 + b"</a>" * 300), "Excessive depth"),
    "CCP document size": (lambda: ccp_documents.read_file(zeros()), "larger than 100 MB"),
    "CCP document depth": (lambda: ccp_documents.read(b'{"a":' + b"[" * MB), "not a document of the CCP link"),
    "document": (lambda: documents.checked(zeros()), "larger than 10 MB"),
    "recording": (lambda: upload._checked(zeros()), "larger than 50 MB"),
    "logo size": (lambda: logo.prepared(zeros()), "larger than 2 MB"),
    "logo side": (lambda: logo.prepared(picture(4001)), "4000 pixels"),
    "logo of gigabytes": (lambda: logo.prepared(picture(60_000)), "4000 pixels"),
    "venue size": (lambda: venue("#" * (MB + 1)), "larger than 1 MB"),
    "venue depth": (lambda: venue("a = " + "[" * 100_000), "nested too deeply"),
}
