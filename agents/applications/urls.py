from django.urls import URLPattern, path

from agents.applications import views

public: list[URLPattern] = [
    path("apply/", views.apply, name="apply"),
    path("apply/verify/<str:token>/", views.verify, name="application_verify"),
    path("apply/enter/<str:token>/", views.enter, name="application_enter"),
    path("apply/link/", views.new_link, name="application_link"),
    path("apply/status/", views.own_application, name="application"),
    path("apply/password/<str:uidb64>/<str:token>/", views.FirstPasswordView.as_view(), name="application_password"),
]
portal: list[URLPattern] = [path("segments/", views.segments, name="segments")]
