from django.urls import path

from reporting.live_data import api as routes

api = [
    path("live/quotes/", routes.LiveQuotes.as_view(), name="live_quotes"),
    path("live/trades/", routes.LiveTrades.as_view(), name="live_trades"),
]
