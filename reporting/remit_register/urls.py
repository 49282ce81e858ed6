from django.urls import path

from reporting.remit_register import views

portal = [
    path("remit/", views.reports, name="remit_reports"),
    path("remit/<int:pk>/", views.download, name="remit_report"),
]
