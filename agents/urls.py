from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, path
from drf_spectacular.views import SpectacularJSONAPIView

from agents import message_api, message_views, views

portal: list[URLPattern] = [
    path("logout/", LogoutView.as_view(next_page="portal:login"), name="logout"),
    path("messages/", message_views.inbox, name="messages"),
    path("messages/unread/", message_views.unread_count, name="unread_count"),
    path("maintenance/", message_views.maintenance_banner, name="maintenance_banner"),
    path("account/", views.account, name="account"),
]
api: list[URLPattern] = [
    path("schema/", SpectacularJSONAPIView.as_view(), name="schema"),
    path("messages/", message_api.MessageList.as_view(), name="messages"),
    path("maintenance/", message_api.MaintenanceList.as_view(), name="maintenance"),
]
