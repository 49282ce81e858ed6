from django.urls import path

from invoicing.schedules import public_page, views

portal = [path("fees/", views.fees, name="fees"), path("fees/reject/", views.reject, name="reject_fees")]
public = [path("fees/", public_page.fee_schedules, name="fee_schedules")]
