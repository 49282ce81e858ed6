"""The portal's guard."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from agents.access import Actor, Right, actors_of
from agents.inbox import unread_of
from agents.maintenance import current_notices
from agents.models import Agent, Intermediary
from common import menus
from common.revision import current_revision

View = Callable[..., HttpResponseBase]


def signed_in_actor(request: HttpRequest) -> Actor | None:
    user_id = request.user.pk if hasattr(request, "user") else None
    actors = actors_of(current_revision(), user_id) if user_id else ()
    return actors[0] if actors else None


def portal_view(right: Right | None) -> Callable[[View], View]:
    """Guard `view(request, actor, ...)`. `None` lets in everyone who acts for an agent."""

    def guard(view: View) -> View:
        @never_cache
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            actor = signed_in_actor(request)
            if actor is None:
                return redirect_to_login(request.get_full_path())
            if right is not None and not actor.may(right):
                raise PermissionDenied(_("Your roles for this agent do not allow this."))
            return view(request, actor, *args, **kwargs)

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
        return Agent.objects.get(pk=actor.agent_id) if actor and not actor.intermediary_id else None

    def acting_intermediary() -> Intermediary | None:
        actor = signed_in_actor(request)
        return Intermediary.objects.get(pk=actor.intermediary_id) if actor and actor.intermediary_id else None

    def unread_messages() -> int:
        actor = signed_in_actor(request)
        return unread_of(actor).count() if actor else 0

    return {
        "unread_messages": cache(unread_messages),
        "maintenance_notices": current_notices,
        "acting_intermediary": SimpleLazyObject(acting_intermediary),
        "acting_agent": SimpleLazyObject(acting_agent),
        "portal_menu": SimpleLazyObject(lambda: menu_of(signed_in_actor(request))),
    }
