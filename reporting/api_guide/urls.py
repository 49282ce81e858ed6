from django.urls import path

from reporting.api_guide import views

public = [path("data/", views.page, name="api_guide")]
