from django.urls import path

from reporting.curve import views

public = [path("curve/", views.page, name="curve")]
