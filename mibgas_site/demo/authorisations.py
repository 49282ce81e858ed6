"""Made-up files of the technical manager and the CCP."""

import io
from datetime import datetime

from agents.authorisations.models import Kind
from agents.authorisations.resources import AuthorisationFile, CcpStatusFile, RightsFile
from agents.authorisations.scopes import scopes_of
from common import clock
from common.files import csv_lines
from mibgas_site.demo import cast


def seed(start: datetime) -> None:
    """Updates and no full list, so that an agent whom a visitor admits or imports can trade at once."""
    agents, applicant = [each.eic for each in (*cast.VISITORS.values(), *cast.SIMULATED)], cast.APPLICANT.eic
    areas = [(eic, area, "total") for eic in agents for area in scopes_of(Kind.AREAS)]
    cleared = [(eic, segment, "total") for eic in agents for segment in scopes_of(Kind.CCP)]
    with clock.held_at(start):
        _load(AuthorisationFile(), [*areas, (applicant, "PVB", "total"), (applicant, "TVB", "partial")])
        _load(CcpStatusFile(), [*cleared, (applicant, cast.SEGMENT, "total")])


def _load(kind: RightsFile, rows: list[tuple[str, str, str]]) -> None:
    table = [("list", "eic", kind.scope_column, "status"), *(("update", *row) for row in rows)]
    kind.import_file(io.BytesIO("".join(csv_lines(table)).encode()), f"example-{kind.name}.csv")
