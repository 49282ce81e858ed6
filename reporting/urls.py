from django.urls import path

from reporting import views

public = [
    path("", views.prices, name="prices"),
    path("prices/<slug:day>.<slug:extension>", views.daily_report, name="daily_report"),
    path("contracts/<slug:venue>/<str:code>/", views.contract, name="contract"),
]
