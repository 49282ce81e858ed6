from django.urls import path

from agents.changes import views

portal = [
    path("company/", views.company, name="company"),
    path("company/change/", views.ask, name="ask_for_change"),
    path("company/change/take-back/", views.take_back, name="take_back_change"),
]
