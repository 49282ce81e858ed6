from dataclasses import replace
from datetime import date

import pytest

from agents.details import AgentDetails
from agents.models import Agent
from agents.register_import import RegisterRow, enter_row
from common.errors import BadFields, Refused
from common.models import AuditEntry
from tests.factories import make_agent, make_eic, make_staff

pytestmark = pytest.mark.django_db


def test_a_row_with_a_date_is_taken_over_and_repeating_it_changes_nothing():
    details = replace(AgentDetails.of(make_agent()), eic=make_eic().lower(), vat_id="b00000000")
    row = RegisterRow(details, ("futures",), date(2019, 4, 24))
    assert enter_row(None, row) == "new"
    agent = Agent.objects.get(eic=details.eic.upper())
    assert (agent.status, agent.segments.get().admitted_on) == ("admitted", date(2019, 4, 24))
    entries = AuditEntry.objects.count()
    assert [enter_row(None, row), enter_row(None, RegisterRow.of(agent))] == ["unchanged", "unchanged"]
    assert AuditEntry.objects.count() == entries


def test_a_row_cannot_admit_an_applicant_or_move_an_admission():
    admitted = RegisterRow.of(make_agent())
    applicant = RegisterRow(replace(admitted.details, eic=make_eic()), ("futures",))
    enter_row(None, applicant)
    with pytest.raises(BadFields, match="is an applicant here"):
        enter_row(None, replace(applicant, admitted_on=date(2020, 1, 1)))
    with pytest.raises(BadFields, match="was admitted on 2020-01-01"):
        enter_row(None, replace(admitted, admitted_on=date(2019, 1, 1)))


def test_an_empty_cell_erases_nothing_and_a_published_list_overwrites_nothing():
    agent = make_agent("Example Gas, S.A.")
    row = RegisterRow(AgentDetails("Example Energy, S.A.", agent.eic))
    assert enter_row(None, row, overwrite=False) == "unchanged"
    with pytest.raises(Refused, match="permission"):
        enter_row(make_staff("finance"), row)
    assert Agent.objects.get().name == "Example Gas, S.A."
    assert enter_row(make_staff("admissions"), row) == "changed"
    assert Agent.objects.values_list("name", "town", "status").get() == ("Example Energy, S.A.", "Madrid", "admitted")
