from django.urls import path

from reporting.public_api import views

api = [
    path("public/prices/", views.Prices.as_view(), name="public_prices"),
    path("public/contracts/", views.Contracts.as_view(), name="public_contracts"),
    path("public/contracts/<slug:venue>/<str:code>/history/", views.History.as_view(), name="public_history"),
    path("public/curve/", views.Curve.as_view(), name="public_curve"),
    path("public/agents/", views.Agents.as_view(), name="public_agents"),
    path("public/calendar/", views.Calendar.as_view(), name="public_calendar"),
]
