from django.urls import path

from agents.disqualification.api import StandingView
from agents.disqualification.views import standing

portal = [path("standing/", standing, name="standing")]
api = [path("standing/", StandingView.as_view(), name="standing")]
