from django.urls import path

from reporting.directory import views

public = [path("agents/", views.agents, name="agent_list"), path("assistance/", views.assistance, name="assistance")]
