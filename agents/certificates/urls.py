from django.urls import path

from agents.certificates import views

public = [path("security/certificates/<int:pk>/revoke/", views.revoke_own, name="revoke_certificate")]
