from django.urls import path

from trading.credit import api as endpoints
from trading.credit import views

portal = [
    path("credit/", views.credit_lines, name="credit"),
    path("credit/<str:eic>/", views.change_credit, name="change_credit"),
]
api = [
    path("credit/", endpoints.CreditLineList.as_view(), name="credit"),
    path("credit/<str:eic>/", endpoints.CreditLineDetail.as_view(), name="credit_line"),
]
