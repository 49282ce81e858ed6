from agents.models import ApiToken
from tests.site.roles import ADMINISTRATOR, ANYONE

ROUTES = {"portal:invitation": ANYONE} | dict.fromkeys(
    ["portal:users", "portal:user", "portal:tokens", "portal:issue_token", "portal:revoke_token"], ADMINISTRATOR
)
ARGUMENTS = {
    "portal:invitation": {"secret": "unknown"},
    "portal:user": "team_member",
    "portal:issue_token": "team_member",
    "portal:revoke_token": "team_token",
}


def add_records(world):
    world.team_token = ApiToken.objects.filter(membership__agent=world.agent).earliest("pk")
    world.team_member = world.team_token.membership
