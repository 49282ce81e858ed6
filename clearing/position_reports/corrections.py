"""A participant corrects its position, or reports a client's (section 11)."""

from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor
from clearing.position_reports import daily, holders
from clearing.position_reports.models import OWN, ReportedDay, StatedPosition
from clearing.position_reports.segments import calendar_of, corrections_end, instrument_named, require_may_report
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.roles import StaffRole
from products.catalogue import Listing
from products.contracts import stored

LARGEST = 10**8
CORRECTED = gettext_noop("%(agent)s has corrected its position of %(day)s in %(product)s to %(quantity)s.")


@back_office_transaction()
def state_position(
    actor: Actor, day: date, product: str, quantity: int, client: str = OWN, reason: str = ""
) -> StatedPosition:
    """With no client, `quantity` is the participant's whole net position, its clients' included."""
    require_may_report(actor)
    listing, client, reason = instrument_named(product), holders.checked_client(client), reason.strip()
    holders.require_participant(actor.agent_id, [listing.segment])
    _require_open(actor.agent_id, listing, day)
    if abs(quantity) > LARGEST:
        raise BadFields({"quantity": _("It can be %s at most, long or short.") % LARGEST})
    if client == OWN:
        if not ReportedDay.objects.filter(segment=listing.segment, day=day).exists():
            raise Refused("not_reported", _("The positions of %s have not been reported yet.") % day, status=409)
        if not reason:
            raise BadFields({"reason": _("Say why the reported position is wrong.")})
    elif (actor.agent_id, client) not in holders.categories(actor.agent_id):
        raise BadFields({"client": _("Declare this client's category first.")})
    user = holders.user_of(actor)
    stated = StatedPosition.objects.create(
        agent_id=actor.agent_id,
        contract=stored(listing),
        client=client,
        day=day,
        quantity=quantity,
        reason=reason,
        stated_at=clock.now(),
        stated_by=user,
    )
    audit.record(user, "positions.stated", stated, client=client, quantity=quantity)
    daily.revise_from(listing.segment, day, actor.agent_id)
    if client == OWN:
        facts = {"agent": stated.agent, "day": day, "product": listing.code, "quantity": quantity}
        link = reverse("admin:clearing_statedposition_change", args=[stated.pk])
        alerts.alert(StaffRole.SUPERVISION, f"position_corrected:{stated.pk}", CORRECTED, link, **facts)
    return stated


def _require_open(agent_id: int, listing: Listing, day: date) -> None:
    if day > clock.today():
        raise BadFields({"day": _("This is in the future.")})
    if not listing.first_trading_day <= day <= listing.last_delivery:
        raise BadFields({"product": _("No position in it can be held on %s.") % day})
    if not calendar_of(listing.segment).is_open(day):
        raise BadFields({"day": _("%s is not a business day.") % day})
    report = daily.latest_report(agent_id, listing.segment, day)
    until = report.open_until if report else corrections_end(listing.segment, day)
    if clock.now() >= until:
        facts = {"day": day, "until": f"{until.astimezone(clock.MARKET_ZONE):%Y-%m-%d %H:%M}"}
        detail = _("The positions of %(day)s have been valid since %(until)s, and cannot be corrected (section 11).")
        raise Refused("report_valid", detail % facts, status=409)
