from django.urls import path

from reporting.holdings import views

public = [
    path("positions/", views.page, name="holdings"),
    path("positions/<slug:segment>/<slug:day>.csv", views.file, name="holdings_file"),
]
