from django.urls import path

from clearing.notifications import views
from clearing.notifications.api import NotifiedQuantities

portal = [path("notifications/", views.notifications, name="notifications")]
api = [path("notifications/", NotifiedQuantities.as_view(), name="notifications")]
