from django.urls import path

from agents.team import views

portal = [
    path("users/", views.users, name="users"),
    path("users/<int:pk>/", views.user, name="user"),
    path("users/<int:pk>/token/", views.issue_token, name="issue_token"),
    path("tokens/", views.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", views.revoke_token, name="revoke_token"),
    path("invitation/<str:secret>/", views.invitation, name="invitation"),
]
