from django.urls import path

from agents.privacy import views

portal = [
    path("account/personal-data/", views.personal_data, name="personal_data"),
    path("company/personal-data/", views.export_company, name="export_personal_data"),
]
