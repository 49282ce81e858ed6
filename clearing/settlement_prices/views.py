"""Final prices for agents: a page for each day, and the API."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django_filters import rest_framework as filters
from rest_framework import generics, serializers

from agents.access import Actor, Right
from agents.api_access import AgentAPIMixin
from agents.portal_access import portal_view
from clearing.end_of_day.naming import listing_on, naming_listing
from clearing.settlement_prices.models import SettlementPrice
from common import clock
from common.revision import current_revision
from products.switching.running import running_segments
from trading.api.fields import PriceField
from trading.book_directory import product_named


class DayForm(forms.Form):
    day = forms.DateField(label=_("Trading day"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))


@portal_view(Right.READ)
def prices_of_day(request: HttpRequest, actor: Actor) -> HttpResponse:
    running, form = running_segments(), DayForm(request.GET)
    prices = SettlementPrice.objects.filter(contract__segment__in=list(running)).select_related("contract")
    day = form.cleaned_data["day"] if form.is_valid() else None
    day = day or prices.order_by("-day").values_list("day", flat=True).first() or clock.today()
    ordered = prices.filter(day=day).order_by("contract__segment", "contract__family", "contract__first_delivery", "pk")
    rows = [(running[each.contract.segment], listing_on(each.contract, each.day), each) for each in ordered]
    context = {"form": form if form.errors else DayForm(initial={"day": day}), "rows": rows}
    return render(request, "clearing/settlement_prices/day.html", context)


class SettlementPriceSerializer(serializers.ModelSerializer):
    date = serializers.DateField(source="day")
    product = serializers.SerializerMethodField()
    price = PriceField()
    stand_in = serializers.BooleanField(source="is_stand_in", help_text="Whether the session gave no price of its own.")

    class Meta:
        model = SettlementPrice
        fields = ["date", "product", "price", "stand_in"]

    def get_product(self, price: SettlementPrice) -> str:
        return listing_on(price.contract, price.day).code


class SettlementPriceFilter(filters.FilterSet):
    date = filters.DateFilter("day")
    product = filters.CharFilter(method="of_position")

    def of_position(self, prices: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        listing = naming_listing(product_named(current_revision(), code).listing)
        return prices.filter(contract__venue=listing.venue, contract__code=listing.code)


class SettlementPriceList(AgentAPIMixin, generics.ListAPIView):
    """Final settlement prices, the latest published first."""

    rights = {"GET": Right.READ}
    ordering = ("-id",)
    queryset = SettlementPrice.objects.select_related("contract")
    serializer_class = SettlementPriceSerializer
    filterset_class = SettlementPriceFilter
