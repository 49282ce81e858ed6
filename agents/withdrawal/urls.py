from django.urls import path

from agents.withdrawal import views

portal = [
    path("company/withdrawal/", views.withdrawals, name="withdrawals"),
    path("company/withdrawal/<int:pk>/take-back/", views.take_back, name="take_back_withdrawal"),
]
