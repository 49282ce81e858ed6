"""What the CCP sends. Keys that are not known are passed over, so that either side can add some."""

import codecs
from datetime import date
from decimal import Decimal
from typing import IO, Annotated, Literal

import msgspec
from django.utils.translation import gettext as _

from common.errors import BadInput, Refused

# Some 700,000 trades.
MAX_BYTES = 100 * 2**20
Name = Annotated[str, msgspec.Meta(pattern=r"^[^\x00-\x1f]{1,64}\Z")]


class Answer(msgspec.Struct):
    number: Annotated[int, msgspec.Meta(ge=1, le=2**62)]
    status: Literal["accepted", "refused"]
    reason: str | None = None


class ListedTrade(msgspec.Struct):
    id: Name
    contract: Name
    price: Decimal
    quantity: int
    buyer: Name
    seller: Name

    def __post_init__(self) -> None:
        if not self.price.is_finite():
            raise ValueError("The price is not a number")


class _Document(msgspec.Struct, tag_field="type"):
    format: Literal["ccp-link/1"]
    segment: Name


class Acknowledgements(_Document, tag="acknowledgements"):
    items: list[Answer]


class TradeList(_Document, tag="trade_list"):
    day: date
    items: list[ListedTrade]


Document = Acknowledgements | TradeList
_decoder = msgspec.json.Decoder(Document)


def read(content: bytes) -> Document:
    try:
        return _decoder.decode(content.removeprefix(codecs.BOM_UTF8))
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise BadInput(_("This is not a document of the CCP link: %s") % str(error)[:300]) from None


def read_file(file: IO[bytes]) -> Document:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise Refused("too_large", _("The file is larger than %d MB.") % (MAX_BYTES // 2**20), status=413)
    return read(content)
