"""The portal's guard."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from agents.access import Actor, Right, actors_of
from agents.inbox import unread_of
from agents.maintenance import current_notices
from agents.models import Agent, Intermediary
from agents.representation import choice
from common import menus
from common.errors import Refused
from common.revision import current_revision

View = Callable[..., HttpResponseBase]


def signed_in_actors(request: HttpRequest) -> tuple[Actor, ...]:
    user_id = request.user.pk if hasattr(request, "user") else None
    return actors_of(current_revision(), user_id) if user_id else ()


def signed_in_actor(request: HttpRequest) -> Actor | None:
    """For whom the page is, if that is beyond doubt."""
    actors = signed_in_actors(request)
    try:
        return choice.for_page(request, actors) if actors else None
    except Refused:
        return None


def portal_view(right: Right | None) -> Callable[[View], View]:
    """Guard `view(request, actor, ...)`. `None` lets in everyone who acts for an agent."""

    def guard(view: View) -> View:
        @never_cache
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            actors = signed_in_actors(request)
            if not actors:
                return redirect_to_login(request.get_full_path())
            try:
                actor = choice.for_page(request, actors)
            except Refused as refusal:
                context = {"problem": refusal.detail}
                return render(request, "agents/representation/choose.html", context, status=refusal.status)
            if address := choice.pin(request, actors, actor):
                return redirect(address)
            if right is not None and not actor.may(right):
                raise PermissionDenied(_("Your roles for this agent do not allow this."))
            response = view(request, actor, *args, **kwargs)
            if "Location" in response.headers and choice.must_name(actors):
                # After a switch, the referrer still names the agent that was left.
                response["Location"] = choice.naming(response["Location"], actor)
            return response

        return guarded

    return guard


def menu_of(actor: Actor | None) -> list[menus.MenuEntry]:
    if actor is None:
        return []
    return [entry for entry in menus.entries_of("portal") if not entry.needs or actor.may(entry.needs)]


def portal_context(request: HttpRequest) -> dict[str, Any]:
    """Lazy, because most pages and fragments need none of it."""

    def acting_agent() -> Agent | None:
        actor = signed_in_actor(request)
        return Agent.objects.get(pk=actor.agent_id) if actor and not actor.is_broker else None

    def acting_intermediary() -> Intermediary | None:
        actor = signed_in_actor(request)
        return Intermediary.objects.get(pk=actor.intermediary_id) if actor and actor.intermediary_id else None

    def agents_to_choose() -> list[Agent]:
        actors = signed_in_actors(request)
        if not choice.must_name(actors):
            return []
        return list(Agent.objects.filter(pk__in=[actor.agent_id for actor in actors]).order_by("name", "eic"))

    def unread_messages() -> int:
        actor = signed_in_actor(request)
        return unread_of(actor).count() if actor else 0

    return {
        "unread_messages": cache(unread_messages),
        "agents_to_choose": cache(agents_to_choose),
        "maintenance_notices": current_notices,
        "acting_intermediary": SimpleLazyObject(acting_intermediary),
        "acting_agent": SimpleLazyObject(acting_agent),
        "portal_menu": SimpleLazyObject(lambda: menus.grouped(menu_of(signed_in_actor(request)))),
    }
