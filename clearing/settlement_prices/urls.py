from django.urls import URLPattern, path

from clearing.settlement_prices import views

portal: list[URLPattern] = [path("settlement-prices/", views.prices_of_day, name="settlement_prices")]
api: list[URLPattern] = [path("settlement-prices/", views.SettlementPriceList.as_view(), name="settlement_prices")]
