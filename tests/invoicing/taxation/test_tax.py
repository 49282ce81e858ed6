from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse
from lxml import etree

from common.errors import BadInput
from common.models import AuditEntry
from invoicing import tax
from invoicing.models import Invoice
from invoicing.monthly_run import issue_month
from invoicing.parties import Party
from invoicing.taxation.changes import remove_override, set_override, set_rate
from invoicing.taxation.models import TaxOverride, VatRate
from tests.factories import make_agent, make_staff
from tests.invoicing.builders import AMERICAN, CANARIAN, FRENCH, OCTOBER, fee, totals_of, trade

pytestmark = pytest.mark.usefixtures("november", "no_pdf")


def treatment(agent, kind="trading", day=date(2026, 10, 31)):
    return tuple(tax.treatment_of(agent.pk, Party.of(agent), kind, day))


def override(regime, valid_from=OCTOBER, **scope):
    return set_override(None, regime=regime, valid_from=valid_from, reason="Adviser's opinion", **scope)


@pytest.mark.parametrize(
    ("details", "expected"),
    [
        ({}, ("mainland", 21)),
        ({"postcode": "07001"}, ("mainland", 21)),
        *(({"postcode": code}, ("outside_vat_area", 0)) for code in ("35001", "38001", "51001", "52001")),
        (FRENCH | {"postcode": "35000"}, ("eu", 0)),
        (AMERICAN, ("elsewhere", 0)),
        ({"country": "GB"}, ("elsewhere", 0)),
    ],
)
def test_the_regime_follows_the_address_and_a_penalty_bears_no_vat(details, expected):
    agent = make_agent(**details)
    assert treatment(agent) == expected
    assert treatment(agent, "penalty") == ("compensation", 0)


def test_every_regime_without_vat_has_wording_that_fits_facturae():
    assert set(tax.WORDING) == set(tax.Regime) - {tax.Regime.MAINLAND}
    assert all(len(wording.spanish) <= 250 for wording in tax.WORDING.values())


def test_a_rate_holds_from_its_day_until_the_next():
    agent = make_agent()
    set_rate(None, rate=Decimal(23), valid_from=date(2027, 1, 1))
    set_rate(None, rate=Decimal("22.5"), valid_from=date(2028, 1, 1))
    days = [date(2026, 12, 31), date(2027, 1, 1), date(2027, 12, 31), date(2028, 1, 1)]
    assert [treatment(agent, day=day)[1] for day in days] == [21, 23, 23, Decimal("22.5")]


def test_an_override_starts_ends_and_can_be_removed():
    agent, other = make_agent(), make_agent()
    start = override("exempt_body", agent=agent)
    override("", date(2026, 12, 1), agent=agent)
    days = [date(2026, 9, 30), OCTOBER, date(2026, 11, 30), date(2026, 12, 1)]
    assert [treatment(agent, day=day)[0] for day in days] == ["mainland", "exempt_body", "exempt_body", "mainland"]
    assert treatment(other) == ("mainland", 21)
    remove_override(None, start)
    assert treatment(agent) == ("mainland", 21)


def test_an_exempt_kind_leaves_customers_abroad_not_subject():
    spanish, french = make_agent(), make_agent(**FRENCH)
    override("exempt_financial", kind="trading")
    assert treatment(spanish) == ("exempt_financial", 0)
    assert treatment(spanish, "participation") == ("mainland", 21)
    assert treatment(french) == ("eu", 0)


def test_a_rebate_is_taxed_as_the_trading_fee():
    agent = make_agent()
    override("exempt_financial", kind="trading")
    assert treatment(agent, "rebate") == ("exempt_financial", 0)
    override("mainland", kind="rebate")
    assert treatment(agent, "rebate") == ("mainland", 21)


def test_the_narrowest_override_wins():
    agent = make_agent(**FRENCH)
    override("mainland", agent=agent)
    assert treatment(agent) == ("mainland", 21)
    assert treatment(agent, "penalty") == ("compensation", 0)
    override("mainland", kind="trading", rate=Decimal(10))
    assert treatment(agent) == ("mainland", 10)
    override("exempt_other", agent=agent, kind="trading")
    assert treatment(agent) == ("exempt_other", 0)


def test_a_penalty_taxed_as_a_service_follows_the_address():
    override("mainland", kind="penalty")
    assert treatment(make_agent(), "penalty") == ("mainland", 21)
    assert treatment(make_agent(**CANARIAN), "penalty") == ("outside_vat_area", 0)


@pytest.mark.parametrize(
    ("details", "cause"),
    [
        ({"kind": ""}, "Choose an agent"),
        ({"regime": "eu"}, "needs an agent"),
        ({"kind": "tea"}, "not a kind of fee"),
        ({"regime": "none"}, "not a tax regime"),
        ({"regime": "exempt_other", "rate": Decimal(4)}, "has a rate"),
        *(({"rate": Decimal(rate)}, "percentage") for rate in ("0", "0.21", "100", "NaN")),
        ({"rate": Decimal("10.005")}, "two decimals"),
        ({"reason": " "}, "reason"),
    ],
)
def test_a_bad_override_is_refused_with_its_cause(details, cause):
    good = {"kind": "trading", "regime": "mainland", "valid_from": OCTOBER, "reason": "Opinion"}
    with pytest.raises(BadInput, match=cause):
        set_override(None, **good | details)
    assert not TaxOverride.objects.exists()


def test_an_invoice_with_taxed_and_exempt_lines(schema, xmlsec_accepts):
    fee("participation", "1000")
    fee("trading", "0.01")
    agent = make_agent()
    trade(agent, make_agent(segments=(), address=""), 5000)
    override("exempt_financial", kind="trading")
    set_rate(None, rate=Decimal(23), valid_from=date(2026, 10, 31))
    set_rate(None, rate=Decimal(25), valid_from=date(2026, 11, 1))
    (invoice,) = issue_month(OCTOBER).issued
    assert totals_of(agent) == ("1050.00", "230.00", "1280.00")
    document = etree.fromstring(bytes(invoice.files.xsig))
    schema().assertValid(document)
    assert xmlsec_accepts(bytes(invoice.files.xsig))
    assert document.xpath("//SpecialTaxableEventCode/text()") == ["01"]
    assert "exenta del IVA (art. 20.Uno.18.º" in document.findtext(".//LegalReference")


def test_finance_enters_and_corrects_them_and_issued_invoices_stay(client):
    fee("participation", "100")
    agent = make_agent()
    issue_month(OCTOBER)
    issued = bytes(Invoice.objects.get().files.xsig)
    client.force_login(make_staff("finance"))

    def add(model, **fields):
        url = reverse(f"admin:invoicing_{model}_add")
        return client.post(url, {"valid_from": "2026-10-01", **fields}, follow=True).text

    assert "1 invoice was already issued" in add("vatrate", rate="22")
    add("vatrate", rate="23")
    assert "percentage" in add("vatrate", rate="0.21")
    assert VatRate.objects.get().rate == 23
    add("taxoverride", agent=agent.pk, regime="eu", reason="Moved")
    assert "1 invoice was already issued" in add("taxoverride", agent=agent.pk, regime="elsewhere", reason="Moved")
    add("taxoverride", kind="otc", regime="exempt_other", reason="Opinion")
    assert "already issued" not in add("taxoverride", kind="otc", regime="exempt_financial", reason="Opinion")
    assert sorted(TaxOverride.objects.values_list("regime", flat=True)) == ["elsewhere", "exempt_financial"]
    row = TaxOverride.objects.get(kind="otc")
    client.post(reverse("admin:invoicing_taxoverride_delete", args=[row.pk]), {"post": "yes"})
    actions = list(AuditEntry.objects.values_list("action", flat=True))
    assert [actions.count(each) for each in ("vat_rate.set", "tax_override.set", "tax_override.removed")] == [2, 4, 1]
    assert totals_of(agent) == ("100.00", "21.00", "121.00")
    assert bytes(Invoice.objects.get().files.xsig) == issued
