from django.urls import path

from mibgas_site.portal_home import views

portal = [path("", views.home, name="home")]
