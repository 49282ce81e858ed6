from django.urls import path

from reporting.subscriptions import views

portal = [path("daily-report/", views.subscription, name="report_subscription")]
