import csv
import io
from datetime import date

import pytest

from agents.models import Agent
from agents.resources import AgentResource
from common.errors import BadInput
from common.files import csv_lines
from tests.factories import make_eic, make_staff

pytestmark = pytest.mark.django_db

HEADER = "Razón social;Código EIC;NIF;Dirección;CP;Población;Provincia;País;Correo;Segmentos;Fecha de alta\n"


def row(eic, vat_id="b00000000", admitted_on="15/01/2020"):
    address = "Calle Falsa 1;8001;Barcelona;Barcelona;es;a@b.example"
    return f"=Compañía Ficticia;{eic.lower()};{vat_id};{address};Futures;{admitted_on}\n"


def load(text, user=None, encoding="cp1252"):
    return AgentResource(user).import_file(io.BytesIO(text.encode(encoding)), "agents.csv").summary()


def test_a_spanish_spreadsheet_is_read_and_its_export_changes_nothing():
    eic = make_eic()
    assert load(HEADER + row(eic) + row(make_eic(), admitted_on="")) == "2 new, 0 updated, 0 unchanged."
    agent = Agent.objects.get(status="admitted")
    assert (agent.name, agent.eic, agent.vat_id, agent.postcode) == ("=Compañía Ficticia", eic, "ESB00000000", "08001")
    assert agent.segments.get().admitted_on == date(2020, 1, 15)
    exported = "".join(csv_lines(AgentResource().export_rows()))
    assert exported.startswith("name,eic,vat_id,address,postcode,town,province,country,email,segments,admitted_on\n")
    assert load(exported, encoding="utf-8") == "0 new, 0 updated, 2 unchanged."


def test_one_bad_row_keeps_out_the_good_ones():
    eic = make_eic()
    with pytest.raises(BadInput) as error:
        load(HEADER + row(eic) + row(eic) + row(make_eic(), "B00000001") + row("21XNOT-AN-EIC"))
    places = [problem.split(":")[0] for problem in error.value.problems]
    assert places == ["Row 3, column eic", "Row 4, column vat_id", "Row 5, column eic"]
    assert not Agent.objects.exists()


def test_taking_over_an_admitted_agent_needs_its_own_permission():
    with pytest.raises(BadInput, match="Row 2"):
        load(HEADER + row(make_eic()), make_staff("admissions"))
    assert load(HEADER + row(make_eic(), admitted_on=""), make_staff("admissions")).startswith("1 new")


def test_entso_e_list_gives_applicants(shared):
    text = (shared / "data/participants/X_eicCodes.csv").read_text("utf-8-sig")
    published = {line["EicCode"] for line in csv.DictReader(io.StringIO(text), delimiter=";")}
    load(text, encoding="utf-8-sig")
    assert set(Agent.objects.filter(status="applicant").values_list("eic", flat=True)) == published
    assert Agent.objects.filter(vat_id="GB735547907", country="GB").count() > 1
    assert load(text, encoding="utf-8") == "0 new, 0 updated, 250 unchanged."
