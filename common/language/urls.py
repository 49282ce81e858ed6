from django.urls import path

from common.language import views

public = [path("language/", views.switch, name="language")]
