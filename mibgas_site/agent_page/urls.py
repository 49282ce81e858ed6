from django.contrib import admin
from django.urls import path

from mibgas_site.agent_page.views import AgentPage

staff = [path("agent/<int:pk>/", admin.site.admin_view(AgentPage.as_view()), name="agent")]
