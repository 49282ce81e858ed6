from django.urls import path

from trading.screen import views

portal = [
    path("trading/", views.trading_screen, name="trading"),
    path("trading/tick/", views.trading_tick, name="trading_tick"),
]
