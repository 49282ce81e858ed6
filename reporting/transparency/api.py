"""The publications as JSON, for anyone."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.generics import ListAPIView

from reporting.public_api.access import PublicAPIMixin
from reporting.transparency.models import QuotePublication, TradePublication
from trading.api.fields import PriceField
from trading.api.filters import ProductFilter, VenueFilter


class PublishedTradeSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="Rises with each publication.")
    code = serializers.CharField(help_text="The same in every publication of one trade.")
    venue = serializers.CharField(source="contract.venue")
    product = serializers.CharField(source="contract.code")
    traded_at = serializers.DateTimeField()
    price = PriceField(source="shown_price")
    quantity = serializers.IntegerField(allow_null=True, help_text="Null while the volume is deferred.")
    volume_mwh = serializers.IntegerField(allow_null=True)
    notional = PriceField(allow_null=True, help_text="In euros.")
    flags = serializers.CharField(help_text="Parted by spaces: LRGS, ILQD, SIZE, VOLO, FULV, CANC, AMND.")
    published_at = serializers.DateTimeField()


class QuotedOrderSerializer(serializers.Serializer):
    price = PriceField()
    quantity = serializers.IntegerField()


class PublishedQuoteSerializer(serializers.Serializer):
    id = serializers.IntegerField(help_text="Rises with each publication.")
    venue = serializers.CharField(source="contract.venue")
    product = serializers.CharField(source="contract.code")
    at = serializers.DateTimeField()
    bids = QuotedOrderSerializer(many=True)
    asks = QuotedOrderSerializer(many=True)
    published_at = serializers.DateTimeField()


class PublicationFilter(filters.FilterSet):
    day = filters.DateFilter(help_text="The trading day.")
    venue = VenueFilter()
    product = ProductFilter()
    after = filters.NumberFilter("pk", "gt", min_value=0, decimal_places=0, help_text="The last `id` that you have.")


class PublicList(PublicAPIMixin, ListAPIView):
    filterset_class = PublicationFilter
    ordering = "pk"
    queryset: QuerySet[Any]


@extend_schema(auth=[])
class PublishedTrades(PublicList):
    """Trades, 15 minutes after they are made or when their deferral ends. Oldest publication first."""

    queryset = TradePublication.objects.select_related("contract")
    serializer_class = PublishedTradeSerializer


@extend_schema(auth=[])
class PublishedQuotes(PublicList):
    """Each change to the five best prices of a liquid book, 15 minutes later. Oldest publication first."""

    queryset = QuotePublication.objects.select_related("contract")
    serializer_class = PublishedQuoteSerializer
