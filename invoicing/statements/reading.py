"""Telling the two formats apart."""

from django.utils.translation import gettext as _

from common.errors import BadInput
from invoicing.statements import camt053, norma43
from invoicing.statements.parsed import ParsedStatement

MAX_BYTES = 20 * 2**20
# Byte-order marks, the zeros of UTF-16, and white space.
_PADDING = b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"


def read_statements(content: bytes) -> list[ParsedStatement]:
    if len(content) > MAX_BYTES:
        raise BadInput(_("The file is larger than %d MB.") % (MAX_BYTES // 2**20))
    start = content[:1000].translate(None, _PADDING)
    if start.startswith(b"<"):
        return camt053.parse(content.lstrip())
    if start.startswith((b"11", b"00")):
        return norma43.parse(content)
    raise BadInput(_("The file is neither a Norma 43 nor a camt.053 statement."))
