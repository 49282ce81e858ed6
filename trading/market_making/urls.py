from django.urls import URLPattern, path

from trading.market_making import views

portal: list[URLPattern] = [
    path("market-making/", views.agreements, name="market_making"),
    path("market-making/<int:pk>/", views.report, name="maker_report"),
    path("market-making/<int:pk>.csv", views.report_file, name="maker_report_file"),
]
