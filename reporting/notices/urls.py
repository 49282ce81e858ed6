from django.urls import path

from reporting.notices import views

public = [
    path("notices/", views.notices, name="notices"),
    path("notices/feed.atom", views.feed, name="notice_feed"),
    path("notices/<int:pk>/", views.notice, name="notice"),
]
