from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import generics, serializers

from agents.access import Right
from agents.api_access import AgentAPIMixin
from common.money import shown_price
from trading.api.fields import PriceField
from trading.api.filters import ProductFilter, VenueFilter
from trading.confirmations.api import CounterpartySerializer
from trading.models import Order, Trade
from trading.own_trades import own_trades, with_counterparties


class TradeSerializer(serializers.ModelSerializer):
    id = serializers.CharField(source="reference")
    product = serializers.CharField(source="contract.code")
    venue = serializers.CharField(source="contract.venue")
    side = serializers.ChoiceField(Order.Side.choices)
    price = serializers.SerializerMethodField()
    ref = serializers.CharField(allow_null=True)
    order = serializers.IntegerField(allow_null=True)
    portfolio = serializers.CharField()
    cancelled_at = serializers.DateTimeField(allow_null=True)
    counterparty = CounterpartySerializer(allow_null=True, help_text="Only in a bilateral segment.")

    class Meta:
        model = Trade
        fields = [
            *("id", "time", "product", "venue", "side", "price", "quantity", "volume_mwh"),
            *("origin", "ref", "order", "portfolio", "cancelled_at", "counterparty"),
        ]

    @extend_schema_field(PriceField)
    def get_price(self, trade: Trade) -> str:
        return str(shown_price(trade.price, trade.contract.tick))


class TradeFilter(filters.FilterSet):
    product = ProductFilter()
    venue = VenueFilter()
    since = filters.DateFilter("day", "gte")
    until = filters.DateFilter("day", "lte")

    class Meta:
        model = Trade
        fields = ["product", "day", "since", "until", "origin"]


class TradeList(AgentAPIMixin, generics.ListAPIView):
    """The agent's own trades, newest first."""

    rights = {"GET": Right.READ}
    ordering = ("-id",)
    queryset = Trade.objects.none()
    serializer_class = TradeSerializer
    filter_backends = [filters.DjangoFilterBackend]
    filterset_class = TradeFilter

    def get_queryset(self) -> QuerySet[Trade]:
        return own_trades(self.actor)

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return with_counterparties(super().paginate_queryset(queryset) or [])
