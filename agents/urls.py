from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, path
from drf_spectacular.views import SpectacularJSONAPIView

from agents import views

portal: list[URLPattern] = [
    path("", views.home, name="home"),
    path("login/", views.SignInView.as_view(), name="login"),
    path("logout/", LogoutView.as_view(next_page="portal:login"), name="logout"),
    path("account/", views.account, name="account"),
]
api: list[URLPattern] = [path("schema/", SpectacularJSONAPIView.as_view(), name="schema")]
