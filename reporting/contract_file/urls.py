from django.urls import path

from reporting.contract_file import views

public = [
    path("contracts/", views.page, name="contract_list"),
    path("contracts/<slug:venue>.csv", views.file, name="contract_file"),
]
