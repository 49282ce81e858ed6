from django.urls import path

from invoicing import views
from invoicing.api import InvoiceDetail, InvoiceList, InvoicePdf, InvoiceXsig

portal = [
    path("invoices/", views.invoices, name="invoices"),
    path("invoices/<int:pk>/<extension>/", views.download, name="invoice_download"),
]
api = [
    path("invoices/", InvoiceList.as_view(), name="invoices"),
    path("invoices/<int:pk>/", InvoiceDetail.as_view(), name="invoice"),
    path("invoices/<int:pk>/xsig/", InvoiceXsig.as_view(), name="invoice_xsig"),
    path("invoices/<int:pk>/pdf/", InvoicePdf.as_view(), name="invoice_pdf"),
]
