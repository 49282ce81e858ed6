"""The routes under /api/v1/live/, which take a subscriber's token and no other."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.utils.cache import patch_cache_control
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.utils import extend_schema
from rest_framework import authentication, exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.api_access import token_in
from common import clock
from common.token_buckets import buckets
from reporting.live_data import market
from reporting.live_data.models import LiveSubscription
from reporting.live_data.subscriptions import subscription_of
from reporting.transparency.api import QuotedOrderSerializer
from trading.api.fields import PriceField


class SubscriberAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[AnonymousUser, LiveSubscription] | None:
        if (secret := token_in(request)) is None:
            return None
        if (subscription := subscription_of(secret)) is None:
            raise exceptions.AuthenticationFailed(_("This is not the token of a live data subscription in force."))
        return AnonymousUser(), subscription

    def authenticate_header(self, request: Request) -> str:
        return "Token"


class SubscriberScheme(OpenApiAuthenticationExtension):
    target_class = SubscriberAuthentication
    name = "subscriber"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        description = "`Token` and the secret of a live data subscription."
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": description}


class LiveView(APIView):
    authentication_classes: Sequence[Any] = [SubscriberAuthentication]
    subscription: LiveSubscription

    def check_permissions(self, request: Request) -> None:
        if not isinstance(request.auth, LiveSubscription):
            raise exceptions.NotAuthenticated(_("Send a token, as in “Authorization: Token …”."))
        self.subscription = request.auth

    def check_throttles(self, request: Request) -> None:
        # One rate for all: the clauses ask for conditions that do not discriminate.
        rate = settings.PUBLIC_READS_PER_SECOND
        if rate and (wait := buckets().take(f"live:{self.subscription.pk}", rate, 1)):
            detail = _("This subscription is over its limit of %d requests a second.")
            raise exceptions.Throttled(wait, detail % rate, "rate_limited")

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Response:
        patch_cache_control(response, no_store=True)
        return super().finalize_response(request, response, *args, **kwargs)


class LiveQuoteSerializer(serializers.Serializer):
    venue = serializers.CharField()
    product = serializers.CharField()
    bids = QuotedOrderSerializer(many=True)
    asks = QuotedOrderSerializer(many=True)


class LiveTradeSerializer(serializers.Serializer):
    id = serializers.CharField(help_text="The same in every answer. It is not the `code` of the later publication.")
    venue = serializers.CharField()
    product = serializers.CharField()
    traded_at = serializers.DateTimeField()
    price = PriceField()
    quantity = serializers.IntegerField()
    volume_mwh = serializers.IntegerField()
    cancelled = serializers.BooleanField()


class LiveDaySerializer(serializers.Serializer):
    day = serializers.DateField(required=False, help_text="The trading day. By default, today.")


class LiveQuotes(LiveView):
    """The five best prices of each liquid book that has orders on show, now."""

    @extend_schema(responses=LiveQuoteSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response(LiveQuoteSerializer(market.quotes(), many=True).data)


class LiveTrades(LiveView):
    """A day's trades that are not deferred, from the moment they are made. Oldest first."""

    @extend_schema(parameters=[LiveDaySerializer], responses=LiveTradeSerializer(many=True))
    def get(self, request: Request) -> Response:
        asked = LiveDaySerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        day = asked.validated_data.get("day") or clock.today()
        return Response(LiveTradeSerializer(market.trades(day), many=True).data)
