from django.urls import path

from reporting.transparency import api as routes
from reporting.transparency import views

public = [
    path("transparency/", views.page, name="transparency"),
    path("transparency/trades.csv", views.file, {"content": "trades"}, name="published_trades"),
    path("transparency/quotes.csv", views.file, {"content": "quotes"}, name="published_quotes"),
]
api = [
    path("public/trades/", routes.PublishedTrades.as_view(), name="public_trades"),
    path("public/quotes/", routes.PublishedQuotes.as_view(), name="public_quotes"),
]
