"""The codes of parties, market places and delivery points, and what is missing among them."""

from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from agents.models import Agent, Intermediary
from common.errors import Refused
from common.revision import current_revision
from products.catalogue import catalogue
from products.models import Contract
from products.switching.running import is_running
from products.venues import all_venues
from reporting.remit.contracts import ReportedContract
from reporting.remit.identifiers import MARKET_PLACE_KINDS, PARTY_KINDS
from reporting.remit.markup import first_code, group
from reporting.remit.models import DeliveryPoint, MarketPlace, RemitIdentity
from trading.book_directory import product_of


@dataclass(frozen=True)
class Problem:
    code: str
    subject: str
    text: str
    # In a day's report: how many records it held back. A record can wait for several problems.
    records: int = 0


class Missing(Exception):
    def __init__(self, *problems: Problem) -> None:
        self.problems = problems


class Reference:
    """Read once for a report. Each look-up gives a fragment of XML or a contract, or raises `Missing`."""

    def __init__(self) -> None:
        identity = RemitIdentity.objects.first() or RemitIdentity()
        self.entity_code, self.reports_imported = identity.code, identity.reports_imported
        self.entity = first_code([identity.code], PARTY_KINDS)
        self._revision = current_revision()
        self._markets = {each.venue: first_code([each.code], MARKET_PLACE_KINDS) for each in MarketPlace.objects.all()}
        self._points = {(each.commodity, each.place): each.eic for each in DeliveryPoint.objects.all()}
        self._agents = Agent.objects.only("name", "acer_code", "lei", "eic").in_bulk()
        self._intermediaries = Intermediary.objects.in_bulk()
        self._contracts: dict[int, ReportedContract | list[Problem]] = {}
        self.party = cache(self._party)

    def agent(self, agent_id: int) -> str:
        agent = self._agents[agent_id]
        return _party_code(agent, agent.acer_code, agent.lei, agent.eic)

    def intermediary(self, intermediary_id: int) -> str:
        company = self._intermediaries[intermediary_id]
        return self.agent(company.agent_id) if company.agent_id else _party_code(company, company.eic)

    def _party(self, agent_id: int, representative_id: int | None) -> tuple[str, str]:
        """The market participant; and the beneficiary, if another, with the trading capacity."""
        agent = self.agent(agent_id)
        if representative_id is None:
            return group("idOfMarketParticipant", agent), "<tradingCapacity>P</tradingCapacity>"
        capacity = group("beneficiaryIdentification", agent) + "<tradingCapacity>A</tradingCapacity>"
        return group("idOfMarketParticipant", self.intermediary(representative_id)), capacity

    def contract(self, contract_id: int) -> ReportedContract:
        if contract_id not in self._contracts:
            self._contracts[contract_id] = self._describe(contract_id)
        found = self._contracts[contract_id]
        if isinstance(found, list):
            raise Missing(*found)
        return found

    def lacking_for(self, venue: str, commodity: str, place: str) -> list[Problem]:
        problems = []
        if not self.entity:
            problems.append(Problem("reporting_entity", "", _("The reporting entity has no code.")))
        if not self._markets.get(venue):
            problems.append(Problem("market_place", venue, _("The venue %s has no market place code.") % venue))
        if (commodity, place) not in self._points:
            point = DeliveryPoint(commodity=commodity, place=place)
            problems.append(Problem("delivery_point", place, _("The delivery point %s has no EIC.") % point))
        return problems

    def _describe(self, contract_id: int) -> ReportedContract | list[Problem]:
        try:
            listings, listing, _book = product_of(self._revision, contract_id)
        except Refused:
            code = Contract.objects.get(pk=contract_id).code
            return [Problem("contract", code, _("No venue file describes the contract %s any more.") % code)]
        if problems := self.lacking_for(listing.venue, listing.commodity, listing.place):
            return problems
        profile = listings.venue.families[listing.family].profile
        point = self._points[listing.commodity, listing.place]
        return ReportedContract(listing, profile, self._markets[listing.venue], point)


def _party_code(company: Agent | Intermediary, *codes: str) -> str:
    if code := first_code(codes, PARTY_KINDS):
        return code
    text = _("%s has no ACER code, LEI or EIC in a form that ACER takes.") % company
    raise Missing(Problem("party", company.eic, text))


def places_of_delivery(only_running: bool = False) -> list[tuple[str, str, str]]:
    """Each venue with the commodities and places that it delivers."""
    revision, found = current_revision(), set()
    for code in (venue.code for venue in all_venues()):
        venue = catalogue(code, revision).venue
        for product in venue.products:
            family = venue.families[product.family]
            if not only_running or is_running(family.segment, revision):
                found.add((code, str(family.commodity), venue.place_of(product)))
    return sorted(found)


def missing_reference_data() -> list[Problem]:
    """What would hold back records of the segments that run, or of the companies that may trade."""
    reference = Reference()
    problems = [problem for each in places_of_delivery(only_running=True) for problem in reference.lacking_for(*each)]
    agents = Agent.objects.filter(status=Agent.Status.ADMITTED).values_list("pk", flat=True)
    representatives = Intermediary.objects.exclude(kind=Intermediary.Kind.BROKER).values_list("pk", flat=True)
    for look_up, companies in ((reference.agent, agents), (reference.intermediary, representatives)):
        for company in companies:
            try:
                look_up(company)
            except Missing as missing:
                problems += missing.problems
    return list(dict.fromkeys(problems))
