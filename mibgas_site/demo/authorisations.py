"""Made-up files of the technical manager and the CCP."""

import io
from datetime import datetime

from agents.authorisations.resources import AuthorisationFile, CcpStatusFile, RightsFile
from common import clock
from common.files import csv_lines
from mibgas_site.demo import cast


def seed(start: datetime) -> None:
    """Updates and no full list, so that an agent whom a visitor admits or imports can trade at once."""
    agents, applicant = [each.eic for each in (*cast.VISITORS.values(), *cast.SIMULATED)], cast.APPLICANT.eic
    areas = [(eic, area, "total") for eic in agents for area in ("PVB", "TVB")]
    with clock.held_at(start):
        _load(AuthorisationFile(), [*areas, (applicant, "PVB", "total"), (applicant, "TVB", "partial")])
        _load(CcpStatusFile(), [(eic, "futures", "total") for eic in [*agents, applicant]])


def _load(kind: RightsFile, rows: list[tuple[str, str, str]]) -> None:
    table = [("list", "eic", kind.scope_column, "status"), *(("update", *row) for row in rows)]
    kind.import_file(io.BytesIO("".join(csv_lines(table)).encode()), f"example-{kind.name}.csv")
