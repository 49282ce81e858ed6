from django.urls import path

from trading.confirmations import views
from trading.confirmations.api import ConfirmationPdf

portal = [
    path("settlement-instructions/", views.settlement_instructions, name="settlement_instructions"),
    path("confirmations/<str:reference>/", views.confirmation, name="confirmation"),
    path("confirmations/<str:reference>/pdf/", views.confirmation_pdf, name="confirmation_pdf"),
]
api = [path("trades/<str:reference>/confirmation/", ConfirmationPdf.as_view(), name="confirmation")]
