import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.changes import operations
from agents.changes.checks import clean_change
from agents.changes.models import DataChange
from agents.changes.record import values_of
from agents.details import AgentDetails
from agents.messaging import Topic, notify
from agents.models import Agent
from agents.register_import import RegisterRow, enter_row
from common import four_eyes
from common.errors import BadFields, Refused
from common.models import Alert, AuditEntry
from invoicing import tax
from invoicing.parties import Party
from tests.factories import make_agent, make_agent_user, make_staff

pytestmark = pytest.mark.django_db

# The examples of the IBAN registry.
SPANISH_IBAN, GERMAN_IBAN = "ES9121000418450200051332", "DE89370400440532013000"
CANARIES = {
    "invoicing_address": "Calle Inventada, 1",
    "invoicing_postcode": "35001",
    "invoicing_town": "Las Palmas",
    "invoicing_province": "Las Palmas",
}


@pytest.fixture
def agent():
    return make_agent(iban=SPANISH_IBAN)


@pytest.fixture
def boss(agent):
    return actor_for(make_agent_user(agent, "administrator"), agent)


@pytest.fixture
def clerk():
    return make_staff("admissions")


def now_of(agent):
    return values_of(Agent.objects.get(pk=agent.pk))


def submit(client, url, **edits):
    """Posts the form as a browser would, with the edits."""
    form = client.get(url).context["form"]
    shown = {name: form[name].value() or "" for name in form.fields}
    return client.post(url, shown | {f"initial-{name}": value for name, value in shown.items()} | edits, follow=True)


@pytest.mark.parametrize(
    ("name", "typed", "stored"),
    [
        ("iban", "de89 3704 0044 0532 0130 00", GERMAN_IBAN),
        ("lei", "506700ge1g29325qx363", "506700GE1G29325QX363"),  # GLEIF's own
        ("acer_code", "a0000000x.es", "A0000000X.ES"),
        ("language", "en", "en"),
    ],
)
def test_codes_are_stored_one_way(agent, name, typed, stored):
    assert clean_change(agent, {name: typed}) == {name: stored}


@pytest.mark.parametrize(
    ("wanted", "field"),
    [
        ({"iban": "DE88370400440532013000"}, "iban"),
        ({"lei": "506700GE1G29325QX364"}, "lei"),
        ({"lei": "98"}, "lei"),
        ({"acer_code": "A0000000X"}, "acer_code"),
        ({"language": "xx"}, "language"),
        ({"eic": "22XWATTPLUS----G"}, "eic"),
        ({"town": ""}, "town"),
        ({"invoicing_email": "nobody"}, "invoicing_email"),
        (CANARIES | {"invoicing_town": ""}, "invoicing_town"),
        (CANARIES | {"invoicing_postcode": "99999"}, "invoicing_postcode"),
        ({"trading_name": "Ana Ejemplo"}, "trading_email"),
        ({"trading_phone": "+34 910 000 000"}, "trading_name"),
        ({"trading_name": "Ana Ejemplo", "trading_phone": "ask Ben"}, "trading_phone"),
    ],
)
def test_bad_data_is_refused_by_field(boss, wanted, field):
    with pytest.raises(BadFields) as refusal:
        operations.ask(boss, wanted)
    assert list(refusal.value.by_field) == [field]
    assert not DataChange.objects.exists()


def test_a_request_takes_effect_only_when_staff_accept_it(client, agent, clerk, mails):
    administrator = make_agent_user(agent, "administrator")
    client.force_login(administrator)
    submit(client, reverse("portal:ask_for_change"), town="Getafe", general_name="Ana", general_email="ana@a.example")
    change = DataChange.objects.get()
    assert change.fields == ["town", "general_name", "general_email"]
    assert now_of(agent)["town"] == "Madrid"

    client.force_login(clerk)
    accept = reverse("admin:agents_datachange_accept", args=[change.pk])
    assert ("Town", "Madrid", "Getafe") in client.get(accept).context["rows"]
    assert "Getafe" in client.post(accept, follow=True).text
    assert (now_of(agent)["town"], now_of(agent)["general_email"]) == ("Getafe", "ana@a.example")
    assert "is in effect" in mails()[-1].get_content()
    assert not Alert.objects.filter(settled_at=None).exists()
    assert not AuditEntry.objects.filter(details__contains="ana@").exists()

    client.force_login(administrator)
    assert "In effect" in client.get(reverse("portal:company")).text


def test_a_declined_request_changes_nothing_and_shows_why(client, agent, boss, clerk):
    change = operations.ask(boss, {"town": "Getafe"})
    with pytest.raises(Refused, match="waiting already"):
        operations.ask(boss, {"town": "Leganés"})
    with pytest.raises(BadFields):
        operations.decline(clerk, change, " ")
    operations.decline(clerk, change, "Send the deed.")
    with pytest.raises(Refused, match="no longer waiting"):
        operations.accept(clerk, change)
    assert now_of(agent)["town"] == "Madrid"
    client.force_login(change.asked_by)
    assert "Send the deed." in client.get(reverse("portal:company")).text


def test_a_request_that_was_overtaken_cannot_be_accepted(agent, boss, clerk):
    change = operations.ask(boss, {"town": "Getafe"})
    operations.edit(clerk, agent, {"town": "Leganés"})
    with pytest.raises(Refused, match="Changed since this was asked for: Town"):
        operations.accept(clerk, change)


def test_a_requested_iban_needs_two_clerks_and_the_old_address_hears(agent, boss, clerk, mails):
    change = operations.ask(boss, {"iban": GERMAN_IBAN, "email": "new@agent.example"})
    assert operations.accept(clerk, change) is False
    proposal = four_eyes.waiting().get()
    assert "from ES91 2100 0418 4502 0005 1332 to DE89 3704 0044 0532 0130 00" in proposal.summary
    with pytest.raises(Refused, match="someone else"):
        four_eyes.approve(clerk, proposal)
    assert (now_of(agent)["iban"], now_of(agent)["email"]) == (SPANISH_IBAN, "office@agent.example")
    four_eyes.approve(make_staff("admissions"), proposal)
    assert now_of(agent)["iban"] == GERMAN_IBAN
    warned = {mail["To"] for mail in mails() if "bank account" in mail.get_content()}
    assert warned == {"office@agent.example", "new@agent.example"}


def test_taking_a_request_back_ends_its_proposal(boss, clerk):
    operations.accept(clerk, operations.ask(boss, {"iban": GERMAN_IBAN}))
    operations.take_back(boss)
    assert not four_eyes.waiting().exists()


def test_staff_have_no_way_round_the_second_person(client, agent, clerk):
    with pytest.raises(BadFields, match="second person"):
        operations.edit(clerk, agent, {"iban": GERMAN_IBAN})
    client.force_login(clerk)
    submit(client, reverse("admin:agents_agent_edit_data", args=[agent.pk]), iban=GERMAN_IBAN, town="Getafe")
    client.post(reverse("admin:agents_agent_change_iban", args=[agent.pk]), {"iban": GERMAN_IBAN})
    assert (now_of(agent)["iban"], now_of(agent)["town"]) == (SPANISH_IBAN, "Getafe")
    four_eyes.approve(make_staff("admissions"), four_eyes.waiting().get())
    assert DataChange.objects.latest("pk").new == {"iban": GERMAN_IBAN}


def test_one_clerk_is_enough_with_the_rule_off(agent, clerk):
    four_eyes.switch(None, False)
    assert operations.change_iban(clerk, agent, GERMAN_IBAN) is True
    assert now_of(agent)["iban"] == GERMAN_IBAN


def test_an_import_is_in_the_history_and_keeps_the_further_data(agent, clerk):
    enter_row(clerk, RegisterRow(AgentDetails(agent.name, agent.eic, town="Getafe")))
    change = DataChange.objects.get()
    assert (change.old, change.new, change.decided_by) == ({"town": "Madrid"}, {"town": "Getafe"}, clerk)
    assert now_of(agent)["iban"] == SPANISH_IBAN


def test_an_invoice_bears_the_invoicing_address_but_vat_follows_the_registered_one(agent, clerk):
    operations.edit(clerk, agent, CANARIES)
    buyer = Party.of(agent)
    assert (buyer.address, buyer.postcode, buyer.town) == ("Calle Inventada, 1", "35001", "Las Palmas")
    assert tax.regime_of(buyer) == tax.Regime.MAINLAND


def test_mail_about_invoices_goes_to_the_invoicing_address(mails):
    agent = make_agent(invoicing_email="bills@agent.example")
    notify(agent.pk, Topic.INVOICES, "An invoice")
    notify(agent.pk, Topic.MARKET, "A notice")
    assert [mail["To"] for mail in mails()] == ["bills@agent.example", "office@agent.example"]
