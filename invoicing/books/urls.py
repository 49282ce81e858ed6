from django.urls import path

from invoicing.books import views

portal = [path("statement/", views.statement, name="statement")]
