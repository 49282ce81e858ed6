"""The API's guard."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions
from rest_framework.request import Request
from rest_framework.views import APIView

from agents.access import Actor, Right
from agents.portal_access import signed_in_actors
from agents.rate_limits import count_read
from agents.representation import choice
from agents.tokens import actors_of_token
from common.models import User


def token_in(request: Request) -> str | None:
    scheme, _space, secret = request.META.get("HTTP_AUTHORIZATION", "").partition(" ")
    return secret.strip() if scheme.lower() == "token" else None


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Actor] | None:
        if (secret := token_in(request)) is None:
            return None
        actors = actors_of_token(secret)
        if not actors or (user_id := actors[0].user_id) is None:
            raise exceptions.AuthenticationFailed(_("The token is unknown, expired or revoked."))
        return SimpleLazyObject(lambda: User.objects.get(pk=user_id)), choice.for_call(request._request, actors)

    def authenticate_header(self, request: Request) -> str:
        return "Token"


class PortalAuthentication(authentication.SessionAuthentication):
    """The portal's own pages call the API with their session and a CSRF token."""

    def authenticate(self, request: Request) -> tuple[Any, Actor] | None:
        actors = signed_in_actors(request._request)
        if not actors:
            return None
        self.enforce_csrf(request)
        return request._request.user, choice.for_call(request._request, actors)


class AgentAPIMixin(APIView):
    """Put it first among a view's bases. `rights` names the right that each method needs; the rest are denied."""

    authentication_classes: Sequence[Any] = [TokenAuthentication, PortalAuthentication]
    rights: Mapping[str, Right] = {}
    actor: Actor

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, Actor):
            raise exceptions.NotAuthenticated(_("Send a token, as in “Authorization: Token …”."))
        method = request.method or ""
        right = self.rights.get("GET" if method == "HEAD" else method)
        if right is None:
            if method not in self.allowed_methods:
                raise exceptions.MethodNotAllowed(method)
            raise exceptions.PermissionDenied
        if not request.auth.may(right):
            raise exceptions.PermissionDenied(_("This needs the “%s” right, which you do not have.") % right)
        self.actor = request.auth

    def check_throttles(self, request: Request) -> None:
        """Reads are counted here. A route that enters orders counts them itself, since it knows how many."""
        if request.method in ("GET", "HEAD"):
            count_read(self.actor)


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        description = "`Token` and the secret. A representative also names the agent, by its EIC, in `X-Agent`."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": description}


class PortalScheme(OpenApiAuthenticationExtension):
    target_class = PortalAuthentication
    name = "portal"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "cookie", "name": "sessionid", "description": "For the portal's own pages."}
