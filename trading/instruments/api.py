from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from agents.access import Right
from agents.api_access import AgentAPIMixin
from agents.rate_limits import count_orders
from common import clock
from products.instruments.models import Instrument
from trading.api.fields import PriceField
from trading.api.orders import StrictSerializer
from trading.instruments import register
from trading.instruments.interest import show_interest


class InterestSerializer(StrictSerializer):
    product = serializers.CharField(max_length=60)


def _megawatt_hours(name: str) -> serializers.IntegerField:
    return serializers.IntegerField(source=f"thresholds.{name}", allow_null=True, help_text="In MWh.")


class InstrumentSerializer(serializers.Serializer[Any]):
    product = serializers.CharField(source="listing.code")
    venue = serializers.CharField(source="listing.venue")
    family = serializers.CharField(source="listing.family")
    status = serializers.CharField(source="instrument.status", help_text="active, suspended or excluded.")
    settlement = serializers.CharField(source="listing.settlement", help_text="physical or financial.")
    unit = serializers.CharField(source="listing.unit", help_text="Of quantities: MW or MWh/d.")
    volume_mwh = serializers.IntegerField(source="listing.volume_mwh", help_text="For one unit of quantity.")
    first_delivery = serializers.DateField(source="listing.first_delivery")
    last_delivery = serializers.DateField(source="listing.last_delivery")
    last_trading_day = serializers.DateField(source="listing.last_trading_day")
    liquid = serializers.BooleanField(source="thresholds.liquid")
    pre_trade_lis = _megawatt_hours("pre_trade_lis")
    post_trade_lis = _megawatt_hours("post_trade_lis")
    ssti = _megawatt_hours("ssti")
    position_limit = _megawatt_hours("position_limit")
    min_price = PriceField(source="thresholds.min_price", allow_null=True)
    max_price = PriceField(source="thresholds.max_price", allow_null=True)
    min_quantity = serializers.IntegerField()
    max_quantity = serializers.IntegerField()


PAGE = {"results": InstrumentSerializer(many=True), "next": serializers.URLField(allow_null=True)}


class InstrumentList(AgentAPIMixin, APIView):
    rights = {"GET": Right.READ, "POST": Right.TRADE}

    @extend_schema(responses=inline_serializer("InstrumentPage", dict(PAGE)))
    def get(self, request: Request) -> Response:
        """The included instruments that have not expired, with today's thresholds and filters."""
        return Response({"results": InstrumentSerializer(register.current_entries(), many=True).data, "next": None})

    @extend_schema(request=InterestSerializer, responses={201: InstrumentSerializer, 200: InstrumentSerializer})
    def post(self, request: Request) -> Response:
        """Show interest in an instrument, which gives it a book. One that has a book already gives 200."""
        count_orders(self.actor)
        listing, is_new = show_interest(self.actor, InterestSerializer().run_validation(request.data)["product"])
        entry = register.entry_of(Instrument.objects.get(venue=listing.venue, code=listing.code), clock.today())
        return Response(InstrumentSerializer(entry).data, status=201 if is_new else 200)
