"""Who the agent is, who acts for it, and whether it may trade."""

from django.utils.translation import gettext as _

from agents.countries import country_name
from agents.models import Agent, Membership, Power, SegmentAdmission
from agents.standing import obstacles_of
from common import clock
from mibgas_site.panels import Panel, Row, joined, list_of, page_of, when

PEOPLE_SHOWN = 10


def standing(agent: Agent) -> Panel:
    if agent.status != Agent.Status.ADMITTED:
        reasons = [Row(_("It cannot trade, because it is not admitted."), note=agent.get_status_display())]
    else:
        reasons = [
            Row(joined(_("It is told: “%s”") % each.detail, each.note), note=_("Restricted"), urgent=True)
            for each in obstacles_of(agent.pk, clock.today())
        ] or [Row(_("Nothing stops it from trading in its segments."))]
    places = [Row(str(place), note=_state_of(place)) for place in agent.segments.order_by("pk")]
    return Panel(_("Standing and segments"), reasons + places)


def _state_of(place: SegmentAdmission) -> str:
    if place.admitted_on is None:
        return _("Asked for")
    if place.withdrawn_on:
        return _("From %(first)s to %(last)s") % {"first": when(place.admitted_on), "last": when(place.withdrawn_on)}
    return _("From %(day)s") % {"day": when(place.admitted_on)}


def details(agent: Agent) -> Panel:
    address = [agent.address, f"{agent.postcode} {agent.town}".strip(), country_name(agent.country)]
    facts = [
        (_("EIC"), agent.eic),
        (_("VAT number"), agent.vat_id),
        (_("LEI"), agent.lei),
        (_("ACER code"), agent.acer_code),
        (_("address"), ", ".join(filter(None, address))),
        (_("email"), agent.email),
        (_("portfolios"), ", ".join(agent.portfolios.order_by("pk").values_list("name", flat=True))),
    ]
    return Panel(_("Details"), link=page_of(agent), facts=[(label, value) for label, value in facts if value])


def users(agent: Agent) -> Panel:
    members = agent.memberships.select_related("user").order_by("user__username")[:PEOPLE_SHOWN]
    rows = [
        Row(str(each.user), page_of(each), each.role_names if each.user.is_active else _("Deactivated"))
        for each in members
    ]
    return Panel(_("Users"), rows, list_of(Membership, agent__id__exact=agent.pk), empty=_("It has no users."))


def representatives(agent: Agent) -> Panel:
    powers = agent.powers.select_related("intermediary").order_by("-pk")[:PEOPLE_SHOWN]
    rows = [Row(each.intermediary.name, page_of(each), each.state.label) for each in powers]
    link = list_of(Power, agent__id__exact=agent.pk)
    return Panel(_("Representatives, brokers"), rows, link, empty=_("It has given no powers."))
