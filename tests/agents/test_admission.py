from dataclasses import replace
from datetime import date

import pytest

from agents.admission import admit, take_over
from agents.details import AgentDetails
from agents.models import Agent
from agents.portfolios import open_portfolio
from agents.registration import change_details, register_applicant
from agents.standing import standing_of
from agents.users import add_user
from common.errors import BadFields, Refused
from common.models import AuditEntry
from common.revision import current_revision
from products.catalogue import catalogue
from tests.agents.applications.builders import complete_application
from tests.factories import make_agent, make_eic, make_staff

pytestmark = pytest.mark.django_db
TOMORROW = date(2026, 11, 4)


@pytest.fixture(autouse=True)
def today(set_clock):
    set_clock("2026-11-03 10:00")


def complete_details():
    address = ["Calle Ficticia, 2", "28002", "Madrid", "Madrid", "ES"]
    return AgentDetails("Example Gas, S.A.", make_eic(), "ESB00000000", *address, "office@agent.example")


def refusal_on(agent, day, segment="futures"):
    try:
        standing_of(current_revision(), agent.pk).check(
            replace(catalogue("mibgas").resolve("GMES 2702"), segment=segment), "buy", day
        )
    except Refused as refusal:
        return refusal.status, refusal.code
    return None


def test_an_agent_trades_in_its_segment_from_the_effective_date():
    clerk = make_staff("admissions")
    agent = register_applicant(clerk, complete_details(), ["futures"])
    assert refusal_on(agent, TOMORROW) == (403, "not_admitted")

    complete_application(agent)
    admit(clerk, agent, TOMORROW)

    assert refusal_on(agent, date(2026, 11, 3)) == (403, "not_admitted")
    assert refusal_on(agent, TOMORROW) is None
    assert refusal_on(agent, TOMORROW, "spot") == (403, "not_admitted")
    assert AuditEntry.objects.get(action="agent.admitted").user == clerk


def test_standing_ends_on_the_day_of_withdrawal():
    agent = make_agent()
    agent.segments.update(withdrawn_on=TOMORROW)
    assert refusal_on(agent, date(2026, 11, 3)) is None
    assert refusal_on(agent, TOMORROW) == (403, "not_admitted")


def test_standing_costs_no_query_until_something_changes(django_assert_num_queries):
    agent = make_agent()
    revision = current_revision()
    main = standing_of(revision, agent.pk).default_portfolio_id
    with django_assert_num_queries(0):
        standing_of(revision, agent.pk)

    hedging = open_portfolio(None, agent, "hedging")

    standing = standing_of(current_revision(), agent.pk)
    assert standing.portfolios == {"main": main, "hedging": hedging.pk}
    assert standing.default_portfolio_id == main
    with pytest.raises(BadFields, match="already has"):
        open_portfolio(None, agent, "Hedging")


def test_admission_names_every_missing_detail():
    agent = register_applicant(None, AgentDetails("Example Gas", make_eic(), "ESB00000000"), ["futures"])
    with pytest.raises(BadFields) as refusal:
        admit(None, agent, TOMORROW)
    assert list(refusal.value.by_field) == ["address", "postcode", "town", "province", "email"]
    assert Agent.objects.get().status == "applicant"


@pytest.mark.parametrize(
    ("day", "segments", "cause"),
    [
        (date(2026, 11, 2), ["futures"], "today or within"),
        (date(2062, 11, 3), ["futures"], "today or within"),
        (TOMORROW, [], "at least one segment"),
        (TOMORROW, ["coal"], "no segment “coal”"),
    ],
)
def test_a_refused_admission_changes_nothing(day, segments, cause):
    agent = register_applicant(None, complete_details())
    complete_application(agent)
    with pytest.raises(BadFields, match=cause):
        admit(None, agent, day, segments)
    assert (Agent.objects.get().status, agent.segments.get().admitted_on) == ("applicant", None)
    assert not agent.portfolios.exists()


def test_an_agent_is_not_admitted_twice():
    agent = make_agent()
    with pytest.raises(BadFields, match="already admitted"):
        complete_application(agent)
    with pytest.raises(Refused, match="no open application"):
        admit(None, agent, TOMORROW, ["futures"])


def test_one_vat_number_has_several_eics_but_an_eic_has_one_holder():
    first = complete_details()
    register_applicant(None, first)
    register_applicant(None, complete_details())
    with pytest.raises(BadFields, match="in the register already"):
        register_applicant(None, replace(first, eic=first.eic.lower()))
    assert Agent.objects.filter(vat_id="ESB00000000").count() == 2


def test_taking_over_needs_its_own_permission_and_never_admits_an_applicant():
    details = complete_details()
    with pytest.raises(Refused, match="permission"):
        take_over(make_staff("admissions"), details, ["futures"], date(2020, 1, 1))
    register_applicant(None, details)
    with pytest.raises(BadFields, match="in the register already"):
        take_over(None, details, ["futures"], date(2020, 1, 1))


@pytest.mark.parametrize("change", [{"eic": "22XWATTPLUS----G"}, {"town": ""}])
def test_an_admitted_agent_keeps_its_eic_and_stays_complete(change):
    agent = make_agent()
    with pytest.raises(BadFields) as refusal:
        change_details(None, agent, replace(AgentDetails.of(agent), **change))
    assert refusal.value.by_field.keys() == change.keys()


def test_a_change_is_audited_without_the_email_address():
    agent = make_agent()
    change_details(None, agent, replace(AgentDetails.of(agent), town="Getafe", email="ana@agent.example"))
    details = AuditEntry.objects.get(action="agent.changed").details
    assert '["Madrid", "Getafe"]' in details
    assert "@" not in details


def test_an_applicant_gets_no_users():
    with pytest.raises(Refused, match="when it is admitted"):
        add_user(None, register_applicant(None, complete_details()), "ana", ["trader"])
