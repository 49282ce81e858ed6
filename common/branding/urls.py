from django.urls import path

from common.branding import views

public = [path("logo.png", views.logo_file, name="logo")]
