import io

import pytest

from agents.authorisations.resources import AuthorisationFile, CcpStatusFile
from common.errors import Refused
from tests.trading.conftest import MONTH, ana, ben, continuous, cruz  # noqa: F401

HEADER = "list,eic,area,status,valid_from,valid_to,day"
CCP_HEADER = HEADER.replace("area", "segment")


@pytest.fixture(autouse=True)
def _in_session(db, continuous):  # noqa: F811
    """It is 3 November 2026, and `MONTH` delivers in the PVB throughout February 2027."""


def row(list_kind, trader, status="total", first="", last="", day="", scope="PVB"):
    return f"{list_kind},{getattr(trader, 'agent', trader).eic},{scope},{status},{first},{last},{day}"


def text(*rows, header=HEADER):
    return "\n".join([header, *rows, ""]).encode()


def load(*rows, dry_run=False):
    return AuthorisationFile().import_file(io.BytesIO(text(*rows)), "areas.csv", dry_run)


def load_ccp(*rows):
    content = text(*(each.replace(",PVB,", ",futures,") for each in rows), header=CCP_HEADER)
    return CcpStatusFile().import_file(io.BytesIO(content), "ccp.csv")


def answer(trader, order="B 1@29", product=MONTH):
    try:
        trader.place(order, product)
    except Refused as refusal:
        return refusal.code
    return "accepted"
