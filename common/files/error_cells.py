"""The workbook library reads #N/A and its like as an empty cell, which in an optional column would mean “no limit”."""

import io
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

ERROR_TYPE = b' t="e"'
_ERROR_CELL = re.compile(rb'(<(?:\w{1,20}:)?c(?: [^<>]{0,200})?) t="e"')
PIECE_BYTES = 2**20


def with_errors_as_text(content: bytes) -> bytes:
    """An XLSX file whose error cells read as they would in CSV. Anything else, or damaged, is returned as it is."""
    with suppress(BadZipFile, zlib.error, EOFError, RuntimeError, ValueError), ZipFile(io.BytesIO(content)) as book:
        parts = book.infolist()
        # Python unpacks the other methods without a bound, and no spreadsheet uses them.
        if all(part.compress_type in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
            sheets = [part for part in parts if part.filename.startswith("xl/worksheets/")]
            if any(ERROR_TYPE in piece for sheet in sheets for piece in _pieces(book, sheet)):
                return _rewritten(book, set(sheets))
    return content


def _rewritten(book: ZipFile, sheets: set[ZipInfo]) -> bytes:
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for part in book.infolist():
            with copy.open(part.filename, "w") as target:
                for piece in _pieces(book, part):
                    target.write(_ERROR_CELL.sub(rb'\1 t="str"', piece) if part in sheets else piece)
    return file.getvalue()


def _pieces(book: ZipFile, part: ZipInfo) -> Iterator[bytes]:
    """Cut between tags."""
    rest = b""
    with book.open(part) as source:
        while chunk := source.read(PIECE_BYTES):
            cut = chunk.rfind(b">") + 1 or len(chunk)
            yield rest + chunk[:cut]
            rest = chunk[cut:]
    yield rest
