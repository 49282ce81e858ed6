from django.urls import path

from invoicing.line_trades import views

portal = [path("invoices/<int:pk>/lines/<int:position>/", views.line_trades, name="invoice_line")]
