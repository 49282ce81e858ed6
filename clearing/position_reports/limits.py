"""Net positions against their limits (section 12). Only trades count, so no correction can hide an excess."""

from dataclasses import dataclass
from decimal import Decimal

from django.urls import reverse
from django.utils.translation import gettext_noop
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from clearing.position_reports.models import LimitWarning
from clearing.position_reports.positions import net_of, standing_trades
from clearing.position_reports.segments import reported_segments
from common import alerts, clock
from common.locking import back_office_transaction
from common.revision import current_revision
from common.roles import StaffRole
from products.catalogue import catalogue
from products.instruments.thresholds import thresholds_on
from products.models import Contract

Level = LimitWarning.Level
NEAR = Decimal("0.8")
ALERTS = {
    Level.NEAR: gettext_noop("%(agent)s is near the position limit in %(product)s: %(net)s MWh against %(limit)s."),
    Level.OVER: gettext_noop("%(agent)s is over the position limit in %(product)s: %(net)s MWh against %(limit)s."),
}


@dataclass(frozen=True)
class Usage:
    agent: Agent
    contract: Contract
    net: int
    limit_mwh: int | None

    @property
    def net_mwh(self) -> int:
        return self.net * self.contract.volume_mwh

    @property
    def largest_quantity(self) -> int | None:
        return None if self.limit_mwh is None else self.limit_mwh // self.contract.volume_mwh

    @property
    def level(self) -> Level | None:
        if self.limit_mwh is None or abs(self.net_mwh) < NEAR * self.limit_mwh:
            return None
        return Level.OVER if abs(self.net_mwh) > self.limit_mwh else Level.NEAR

    @property
    def level_label(self) -> StrOrPromise:
        return self.level.label if self.level else ""

    @property
    def percent(self) -> int | None:
        return 100 * abs(self.net_mwh) // self.limit_mwh if self.limit_mwh else None


def usages(agent_id: int | None = None) -> list[Usage]:
    """Every net position now, the nearest to its limit first."""
    today, found = clock.today(), []
    for segment in reported_segments():
        net = net_of(standing_trades(segment, today))
        held = {account: each for account, each in net.items() if each and agent_id in (None, account[0])}
        agents = Agent.objects.in_bulk({agent for agent, _contract in held})
        contracts = Contract.objects.in_bulk({contract for _agent, contract in held})
        limits = {pk: _limit_of(contract) for pk, contract in contracts.items()}
        found += [Usage(agents[agent], contracts[pk], each, limits[pk]) for (agent, pk), each in held.items()]
    return sorted(
        found, key=lambda each: (each.level != Level.OVER, -(each.percent or 0), each.contract.code, each.agent.name)
    )


def watch() -> None:
    """One alert for each spell near a limit or over it, settled when the spell ends."""
    if _pressing().keys() == _standing_warnings().keys():
        return
    with back_office_transaction():
        pressing, standing, now = _pressing(), _standing_warnings(), clock.now()
        for key in standing.keys() - pressing.keys():
            LimitWarning.objects.filter(pk=standing[key].pk).update(ended_at=now)
            alerts.settle(standing[key].alert_key)
        for key in sorted(pressing.keys() - standing.keys()):
            usage, level = pressing[key], Level(key[2])
            warning = LimitWarning.objects.create(agent=usage.agent, contract=usage.contract, level=level, began_at=now)
            facts = {"agent": usage.agent, "product": usage.contract, "net": usage.net_mwh, "limit": usage.limit_mwh}
            link = reverse("admin:clearing_position_limits")
            alerts.alert(StaffRole.SUPERVISION, warning.alert_key, ALERTS[level], link, **facts)


def _limit_of(contract: Contract) -> int | None:
    listing = catalogue(contract.venue).resolve(contract.code)
    return thresholds_on(current_revision(), listing, clock.today()).position_limit


def _pressing() -> dict[tuple[int, int, str], Usage]:
    return {(each.agent.pk, each.contract.pk, each.level): each for each in usages() if each.level}


def _standing_warnings() -> dict[tuple[int, int, str], LimitWarning]:
    return {(each.agent_id, each.contract_id, each.level): each for each in LimitWarning.objects.filter(ended_at=None)}
