from django.urls import URLPattern, path

from agents.representation import views

portal: list[URLPattern] = [
    path("powers/", views.powers, name="powers"),
    path("powers/<int:pk>/revoke/", views.revoke, name="revoke_power"),
    path("powers/<int:pk>/document/", views.document, name="power_document"),
]
