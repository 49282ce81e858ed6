from django.urls import path

from reporting.library import views

public = [
    path("rules/", views.library, name="library"),
    path("rules/<int:pk>/", views.document, name="document"),
    path("rules/<int:pk>/<int:number>.pdf", views.file, name="document_file"),
]
