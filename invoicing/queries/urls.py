from django.urls import path

from invoicing.queries import views
from invoicing.queries.api import InvoiceClaims

portal = [path("invoices/claims/<int:pk>/", views.invoice_claims, name="invoice_claims")]
api = [path("invoices/<int:pk>/claims/", InvoiceClaims.as_view(), name="invoice_claims")]
