from django.urls import path

from invoicing.schedules import views

portal = [path("fees/", views.fees, name="fees"), path("fees/reject/", views.reject, name="reject_fees")]
