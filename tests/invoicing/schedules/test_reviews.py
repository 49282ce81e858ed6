import io
from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from agents.access import actor_for
from agents.withdrawal.models import Withdrawal
from common.errors import BadInput, Refused
from invoicing.fees import remove_fee, set_fee
from invoicing.models import Fee
from invoicing.resources import FeeResource
from invoicing.schedules.models import FeeRejection, FeeReview
from invoicing.schedules.publishing import publish
from invoicing.schedules.rejecting import reject
from invoicing.schedules.trial import try_on
from tests.factories import make_agent, make_agent_user, make_staff
from tests.invoicing.builders import OCTOBER, fee, trade
from tests.long_work import finished

pytestmark = pytest.mark.usefixtures("november")

JANUARY = date(2027, 1, 1)


def draft(valid_from=JANUARY, **amounts):
    review = FeeReview.objects.create(title="Fees for 2027", valid_from=valid_from)
    for kind, amount in amounts.items():
        review.rows.create(kind=kind, segment="futures", amount=Decimal(amount))
    return review


def review_form(*amounts):
    form = {"title": "2027", "valid_from": "2027-01-01", "rows-TOTAL_FORMS": len(amounts), "rows-INITIAL_FORMS": 0}
    for n, amount in enumerate(amounts):
        form |= {f"rows-{n}-kind": "trading", f"rows-{n}-segment": "futures", f"rows-{n}-amount": amount}
    return form


def test_finance_drafts_and_publishes_a_review_which_is_then_fixed(client):
    client.force_login(make_staff("finance"))
    add = reverse("admin:invoicing_feereview_add")
    assert "between 0 and 100" in client.post(add, review_form("101")).text
    assert "duplicate" in client.post(add, review_form("0.03", "0.04")).text
    assert client.post(add, review_form("0.03")).status_code == 302
    assert not Fee.objects.exists()

    pk = FeeReview.objects.get().pk
    client.post(reverse("admin:invoicing_feereview_publish", args=[pk]))
    assert list(Fee.objects.values_list("amount", "valid_from", "notified_on")) == [
        (Decimal("0.03"), JANUARY, date(2026, 11, 3))
    ]
    assert "0.03 €/MWh" in client.get(reverse("admin:invoicing_feereview_change", args=[pk])).text
    for page in "change", "delete":
        assert client.post(reverse(f"admin:invoicing_feereview_{page}", args=[pk]), review_form()).status_code == 403
    assert "was published" in client.post(reverse("admin:invoicing_feereview_publish", args=[pk])).text


def test_the_months_notice_runs_from_publication():
    with pytest.raises(Refused, match="2026-12-03 at the earliest"):
        publish(None, draft(date(2026, 12, 2), trading="0.03"))
    publish(None, draft(date(2026, 12, 3), trading="0.03"))
    assert Fee.objects.count() == 1


def test_one_bad_row_publishes_nothing():
    agent = make_agent()
    with pytest.raises(BadInput):
        publish(None, draft(trading="0.03", participation="0.001"))
    assert not (Fee.objects.exists() or agent.messages.exists() or FeeReview.objects.get().published_on)


def test_each_agent_in_the_segment_gets_one_message_and_mail(mails):
    agent, outsider = make_agent(language="en"), make_agent(segments=())
    publish(None, draft(trading="0.03", participation="600"))
    (mail,) = mails()
    for text in agent.messages.get().text, mail.get_content():
        assert "0.03 €/MWh" in text and "600.00 € a month" in text
    assert not outsider.messages.exists()


def test_a_file_is_announced_once_and_its_history_not_at_all():
    agent = make_agent(language="en")
    content = (
        b"kind,segment,family,amount,valid_from,notified_on\ntrading,futures,,0.01,2026-01-01,2025-11-01\n"
        b"trading,futures,,0.03,2027-01-01,\notc,futures,,0.02,2027-01-01,\n"
    )
    for dry_run, messages in (True, 0), (False, 1), (False, 1):
        FeeResource().import_file(io.BytesIO(content), "fees.csv", dry_run)
        assert agent.messages.count() == messages
    assert agent.messages.get().text.count("€/MWh") == 2


def test_an_announced_fee_cannot_rise_without_new_notice(set_clock):
    agent = make_agent(language="en")
    fee("trading", "0.05")
    publish(None, draft(trading="0.03"))
    set_clock("2026-12-10 10:00")
    row = {"kind": "trading", "segment": "futures", "valid_from": JANUARY, "notified_on": date(2026, 11, 3)}
    lowered = set_fee(None, **row, amount=Decimal("0.02"))
    for rise in lambda: set_fee(None, **row, amount=Decimal("0.04")), lambda: remove_fee(None, lowered):
        with pytest.raises(Refused, match=r"rule 6\.2\.1"):
            rise()
    assert "0.02 €/MWh" in agent.messages.latest("pk").text


def test_agents_are_told_when_an_announced_fee_is_removed():
    agent = make_agent(language="en")
    publish(None, draft(trading="0.03"))
    remove_fee(None, Fee.objects.get())
    assert "will not apply" in agent.messages.latest("pk").text


def test_a_trial_prices_a_past_month_with_the_whole_coming_schedule(client, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    alfa, beta, gamma = make_agent("Alfa Example"), make_agent("Beta Example"), make_agent("Gamma Example")
    fee("participation", "500")
    fee("participation", "450", valid_from=date(2026, 12, 1))
    fee("trading", "0.01")
    fee("trading", "0.02", valid_from=date(2026, 10, 20))
    trade(alfa, beta, 1000)
    trade(gamma, beta, 10_000, day=date(2026, 10, 21))
    review = draft(trading="0.03")
    client.force_login(make_staff("auditor"))
    page = reverse("admin:invoicing_feereview_try_out", args=[review.pk])
    result = finished(client, client.post(page, {"month": "2026-10"}))
    files = f"{result.wsgi_request.path}?file=fee-trial-2026-10"
    assert client.get(f"{files}.csv").getvalue().decode().splitlines() == [
        "agent_eic,agent_name,net,net_with_review,difference",
        f"{beta.eic},Beta Example,710.00,780.00,70.00",
        f"{gamma.eic},Gamma Example,700.00,750.00,50.00",
        f"{alfa.eic},Alfa Example,510.00,480.00,-30.00",
    ]
    assert "+90.00" in result.text
    assert client.get(f"{files}.xlsx").getvalue().startswith(b"PK")
    assert "has ended" in client.post(page, {"month": "2026-11"}).text
    assert try_on(review, OCTOBER).total.percent == Decimal("4.69")
    assert Fee.objects.count() == 4


def test_an_administrator_rejects_a_review_and_staff_decide(client):
    agent = make_agent()
    review = draft(trading="0.03")
    client.force_login(make_agent_user(agent, "administrator"))
    assert "0.03" not in client.get(reverse("portal:fees")).text
    publish(None, review)
    assert "0.03 €/MWh" in client.get(reverse("portal:fees")).text
    client.post(reverse("portal:reject_fees"), {"valid_from": "2027-01-01"})
    assert not FeeRejection.objects.exists()
    for _ in range(2):
        client.post(reverse("portal:reject_fees"), {"valid_from": "2027-01-01", "understood": "on"})
    withdrawal = FeeRejection.objects.get().withdrawal
    assert (withdrawal.ground, withdrawal.status) == (Withdrawal.Ground.FEE_REVIEW, Withdrawal.Status.WAITING)
    assert withdrawal.effective_on == JANUARY
    assert "Rejected on" in client.get(reverse("portal:fees")).text


def test_fees_can_be_rejected_until_they_apply(set_clock):
    agent = make_agent()
    actor = actor_for(make_agent_user(agent, "administrator"), agent)
    publish(None, draft(trading="0.03"))
    set_clock("2027-01-01 00:00")
    with pytest.raises(Refused, match="only before they apply"):
        reject(actor, JANUARY)
    assert not Withdrawal.objects.exists()
