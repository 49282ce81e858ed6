"""The demo's users. Their secrets are random, and are kept only in the access file."""

import json
from concurrent.futures import ThreadPoolExecutor
from typing import TypedDict

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group

from agents.models import Agent, AgentRole, IntermediaryRole
from agents.models.access import RepresentativeRole
from agents.tokens import actor_of_token, issue_token
from agents.users import add_user, new_password
from common import audit
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from mibgas_site.data_folder import write_private
from mibgas_site.demo.brokerage import the_broker
from mibgas_site.demo.cast import VISITORS
from mibgas_site.demo.representation import the_representative

STAFF = {
    "operator": list(StaffRole),
    "admissions": [StaffRole.ADMISSIONS],
    "operations": [StaffRole.OPERATIONS],
    "supervisor": [StaffRole.SUPERVISION],
    "finance": [StaffRole.FINANCE],
}
ADMINISTRATOR, REPRESENTATIVE, BROKER = "alder-admin", "juniper", "hazel"
TRADER_ROLES = [AgentRole.TRADER, AgentRole.RISK_OFFICER, AgentRole.INVOICES]


class SignIn(TypedDict):
    role: str
    agent: str | None
    username: str
    password: str
    token: str | None


def current_sign_ins() -> list[SignIn]:
    """Those in the access file. If it is lost, or is another database's, everyone gets new secrets."""
    try:
        kept: list[SignIn] = json.loads(settings.DEMO_ACCESS_FILE.read_text())["users"]
        if any(sign_in["token"] and actor_of_token(sign_in["token"]) for sign_in in kept):
            return kept
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        pass
    settings.DEMO_ACCESS_FILE.unlink(missing_ok=True)
    return _issue_sign_ins()


def keep(url: str, sign_ins: list[SignIn]) -> None:
    write_private(settings.DEMO_ACCESS_FILE, json.dumps({"url": url, "users": sign_ins}, indent=2) + "\n")


def _issue_sign_ins() -> list[SignIn]:
    passwords = {username: new_password() for username in [*STAFF, *VISITORS, ADMINISTRATOR, REPRESENTATIVE, BROKER]}
    with ThreadPoolExecutor() as threads:
        hashes = dict(zip(passwords, threads.map(make_password, passwords.values()), strict=True))
    with back_office_transaction():
        sign_ins = [_staff_member(name, passwords[name]) for name in STAFF]
        sign_ins += [_trader(name, passwords[name]) for name in VISITORS]
        sign_ins.append(_administrator(ADMINISTRATOR, passwords[ADMINISTRATOR]))
        sign_ins.append(_representative(REPRESENTATIVE, passwords[REPRESENTATIVE]))
        sign_ins.append(_broker(BROKER, passwords[BROKER]))
        for username, hashed in hashes.items():
            User.objects.filter(username=username).update(password=hashed)
        audit.record(None, "demo.sign_ins_issued")
    return sign_ins


def _staff_member(username: str, password: str) -> SignIn:
    # The operator is a superuser, so that a visitor can try every page.
    person, created = User.objects.get_or_create(
        username=username, defaults={"is_staff": True, "is_superuser": username == "operator"}
    )
    if created:
        person.groups.set(Group.objects.filter(name__in=STAFF[username]))
    return SignIn(role=username, agent=None, username=username, password=password, token=None)


def _trader(username: str, password: str) -> SignIn:
    agent = Agent.objects.get(eic=VISITORS[username].eic)
    person = User.objects.filter(username=username).first() or add_user(None, agent, username, TRADER_ROLES)
    token = issue_token(None, person, agent, name="Demo")
    return SignIn(role="trader", agent=agent.eic, username=username, password=password, token=token)


def _administrator(username: str, password: str) -> SignIn:
    agent = Agent.objects.get(eic=VISITORS["alder"].eic)
    if not User.objects.filter(username=username).exists():
        add_user(None, agent, username, [AgentRole.ADMINISTRATOR])
    return SignIn(role="administrator", agent=agent.eic, username=username, password=password, token=None)


def _representative(username: str, password: str) -> SignIn:
    if not User.objects.filter(username=username).exists():
        add_user(None, the_representative(), username, [RepresentativeRole.TRADER, RepresentativeRole.INVOICES])
    return SignIn(role="representative", agent=None, username=username, password=password, token=None)


def _broker(username: str, password: str) -> SignIn:
    broker = the_broker()
    person = User.objects.filter(username=username).first() or add_user(
        None, broker, username, [IntermediaryRole.BROKER]
    )
    token = issue_token(None, person, broker, name="Demo")
    return SignIn(role="broker", agent=None, username=username, password=password, token=token)
