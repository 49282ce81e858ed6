"""For which of its agents a user makes a request.

The choice belongs to the request, never to the session, which all of a browser's tabs share. A page keeps it in its
address, and so hands it on, as the referrer, to its links and forms. A change that names no agent is not guessed at.
"""

from collections.abc import Sequence
from urllib.parse import urlsplit

from django.http import HttpRequest, QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from agents.access import Actor
from common.errors import Refused

PARAMETER = "for"
HEADER = "HTTP_X_AGENT"
LAST_CHOICE = "last_agent"
READING = ("GET", "HEAD")


def must_name(actors: Sequence[Actor]) -> bool:
    """Even a representative with one power: by the time a form is sent, its one power may be another agent's."""
    return any(actor.representative_id for actor in actors) or sum(not actor.is_broker for actor in actors) > 1


def for_call(request: HttpRequest, actors: Sequence[Actor]) -> Actor:
    if named := request.META.get(HEADER):
        return _named(named, actors)
    if len(actors) > 1 and must_name(actors):
        raise Refused("agent_required", _("You act for several agents. Name one, by its EIC, in the X-Agent header."))
    return actors[0]


def for_page(request: HttpRequest, actors: Sequence[Actor]) -> Actor:
    if named := request.GET.get(PARAMETER):
        return _named(named, actors)
    came_from = _referrers_agent(request)
    if request.method in READING:
        if len(actors) == 1:
            return actors[0]
        # Only to open a page, which then says for whom it is.
        by_eic = {actor.eic: actor for actor in actors}
        return by_eic.get(came_from) or by_eic.get(request.session.get(LAST_CHOICE, "")) or actors[0]
    if came_from:
        return _named(came_from, actors)
    if must_name(actors):
        raise Refused("agent_required", _("The form did not say for which agent it was, so nothing was done."))
    return actors[0]


def pin(request: HttpRequest, actors: Sequence[Actor], actor: Actor) -> str | None:
    """Where to send a browser that opens a page whose address should name the agent, and does not."""
    opens_page = request.method == "GET" and "text/html" in request.headers.get("Accept", "")
    if not opens_page or not must_name(actors):
        return None
    if request.GET.get(PARAMETER):
        if request.session.get(LAST_CHOICE) != actor.eic:
            request.session[LAST_CHOICE] = actor.eic
        return None
    return naming(request.get_full_path(), actor)


def naming(address: str, actor: Actor) -> str:
    """The address with the agent in it, if it is one of the portal's."""
    parts = urlsplit(address)
    if parts.netloc or not parts.path.startswith(reverse("portal:home")):
        return address
    query = QueryDict(parts.query, mutable=True)
    query[PARAMETER] = actor.eic
    return parts._replace(query=query.urlencode()).geturl()


def _named(eic: str, actors: Sequence[Actor]) -> Actor:
    wanted = eic.strip().upper()
    for actor in actors:
        if actor.eic == wanted:
            return actor
    raise Refused("no_power", _("You hold no power in force from %s (rule 2.2.4).") % wanted[:30], status=403)


def _referrers_agent(request: HttpRequest) -> str:
    try:
        referrer = urlsplit(request.headers.get("Referer", ""))
    except ValueError:
        return ""
    return QueryDict(referrer.query).get(PARAMETER, "") if referrer.netloc == request.get_host() else ""
