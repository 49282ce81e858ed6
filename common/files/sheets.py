"""Turns a file, however it was saved, into sheets of raw cells."""

import codecs
import csv
import io
import os
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import IO, Any, NamedTuple

from django.utils.translation import gettext as _
from python_calamine import CalamineError, CalamineWorkbook

from common.errors import BadInput
from common.files.error_cells import with_errors_as_text
from common.files.workbook_trial import Outcome, try_reading

MAX_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
MAX_ROWS = 2_000_000
MAX_CELLS = 40_000_000
MAX_SHEETS = 100
# As in a spreadsheet.
MAX_COLUMNS = 16_384
MAX_ROW_CHARACTERS = 1_000_000
# How far down a header is looked for.
HEAD_ROWS = 30

ZIP_MARK, OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]")
NumberedRows = Iterator[tuple[int, Sequence[Any]]]


class Sheet(NamedTuple):
    """`rows()` may be called again, but one reading at a time. Rows are numbered as a spreadsheet shows them."""

    name: str
    rows: Callable[[], NumberedRows]


def open_sheets(file: IO[bytes]) -> list[Sheet]:
    """A workbook's sheets; or, for text, one unnamed reading for each separator, the likeliest first."""
    size = file.seek(0, os.SEEK_END)
    if size > MAX_BYTES:
        raise BadInput(_("The file is larger than %d MB.") % (MAX_BYTES // 2**20))
    if not size:
        raise BadInput(_("The file is empty."))
    file.seek(0)
    start = file.read(4)
    if start in (ZIP_MARK, OLD_EXCEL_MARK):
        return _workbook_sheets(file, _unpacked_size(file) if start == ZIP_MARK else size)
    encoding = _encoding(file, start)
    head = "".join(islice(_lines(file, encoding), HEAD_ROWS))
    separators = sorted(",;\t|", key=head.count, reverse=True)
    return [Sheet("", partial(_text_rows, file, encoding, separator)) for separator in separators]


def _encoding(file: IO[bytes], start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["utf-16"]
    elif b"\0" in start:
        candidates = ["utf-16-be" if start.startswith(b"\0") else "utf-16-le"]
    else:
        candidates = ["utf-8-sig", "cp1252"]
    for encoding in candidates:
        if encoding == "cp1252" and _has_utf8_accents(file):
            raise BadInput(_("The file mixes UTF-8 with another encoding. Save it again as UTF-8."))
        if _is_text(file, encoding):
            return encoding
    raise BadInput(_("The file is neither a workbook nor text in UTF-8, UTF-16 or Windows-1252."))


def _has_utf8_accents(file: IO[bytes]) -> bool:
    """Read as Windows-1252, they would be stored garbled, without a word."""
    file.seek(0)
    return any(UTF8_ACCENT.search(chunk) and b"\0" not in chunk for chunk in iter(partial(file.read, 2**20), b""))


def _is_text(file: IO[bytes], encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    lines = 0
    file.seek(0)
    try:
        while chunk := file.read(2**20):
            text = decoder.decode(chunk)
            if "\0" in text:
                return False
            lines += text.count("\n") or text.count("\r")
            _limit_rows(lines)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _lines(file: IO[bytes], encoding: str) -> Iterator[str]:
    file.seek(0)
    text = io.TextIOWrapper(file, encoding, newline="")
    try:
        # A line that is cut here is too long for a row, and is refused.
        while line := text.readline(MAX_ROW_CHARACTERS + 1):
            yield line
    finally:
        if not file.closed:
            text.detach()


def _text_rows(file: IO[bytes], encoding: str, separator: str) -> NumberedRows:
    number = length = 0

    def lines() -> Iterator[str]:
        # Counted by the row, since quotation marks let one row take many lines.
        nonlocal length
        for line in _lines(file, encoding):
            length += len(line)
            if length > MAX_ROW_CHARACTERS:
                raise BadInput(_("Row %d is longer than a million characters.") % (number + 1))
            yield line

    try:
        for number, cells in enumerate(csv.reader(lines(), delimiter=separator, skipinitialspace=True), 1):
            if len(cells) > MAX_COLUMNS:
                raise BadInput(_("Row %(row)d has more than %(most)d cells.") % {"row": number, "most": MAX_COLUMNS})
            length = 0
            yield number, cells
    except csv.Error as error:
        detail = _("Row %(row)d cannot be read: %(cause)s. Is a quotation mark missing?")
        raise BadInput(detail % {"row": number + 1, "cause": error}) from error


def _unpacked_size(file: IO[bytes]) -> int:
    try:
        return sum(member.file_size for member in zipfile.ZipFile(file).infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise _no_workbook(error) from error


def _no_workbook(cause: object) -> BadInput:
    return BadInput(_("The file is not a workbook that can be read: %s") % cause)


def _open_workbook(file: IO[bytes], unpacked_size: int) -> CalamineWorkbook:
    if unpacked_size > MAX_UNPACKED_BYTES:
        raise BadInput(_("The workbook is larger than %d GB unpacked.") % (MAX_UNPACKED_BYTES // 2**30))
    file.seek(0)
    content = file.read()
    if content.startswith(ZIP_MARK):
        content = with_errors_as_text(content)
    outcome = try_reading(content, unpacked_size)
    if outcome == Outcome.DAMAGED:
        raise _no_workbook(_("it is damaged."))
    if outcome == Outcome.TOO_COSTLY:
        raise BadInput(
            _("The workbook takes too much memory or time to read. Delete any cells far from the table, or use CSV.")
        )
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    except CalamineError as error:
        raise _no_workbook(error) from error
    if len(workbook.sheet_names) > MAX_SHEETS:
        raise BadInput(_("The workbook has more than %d sheets.") % MAX_SHEETS)
    return workbook


def _workbook_sheets(file: IO[bytes], unpacked_size: int) -> list[Sheet]:
    workbook = _open_workbook(file, unpacked_size)
    loaded: dict[str, Any] = {}

    def rows(name: str) -> NumberedRows:
        if name not in loaded:
            # One sheet at a time: each is held whole.
            loaded.clear()
            try:
                loaded[name] = workbook.get_sheet_by_name(name)
            except CalamineError as error:
                raise BadInput(
                    _("Sheet %(name)s cannot be read: %(cause)s") % {"name": name, "cause": error}
                ) from error
        sheet = loaded[name]
        if sheet.height * sheet.width > MAX_CELLS:
            raise BadInput(_("A sheet has more than %d million cells.") % (MAX_CELLS // 10**6))
        _limit_rows(sheet.height)
        return _numbered(sheet.iter_rows() if sheet.height else (), name)

    return [Sheet(name, partial(rows, name)) for name in workbook.sheet_names]


def _numbered(rows: Iterable[Sequence[Any]], sheet_name: str) -> NumberedRows:
    number = 0
    try:
        for number, cells in enumerate(rows, 1):
            yield number, cells
    except BaseException as error:
        # A panic in the library's Rust code is no `Exception`, and its class cannot be imported.
        if not isinstance(error, OverflowError) and type(error).__name__ != "PanicException":
            raise
        detail = _("Row %(row)d of sheet %(name)s has a date or a duration that is out of range.")
        raise BadInput(detail % {"row": number + 1, "name": sheet_name}) from error


def _limit_rows(count: int) -> None:
    if count > MAX_ROWS + HEAD_ROWS:
        raise BadInput(_("The file has more than %d million rows.") % (MAX_ROWS // 10**6))
