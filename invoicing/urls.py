from django.urls import path, re_path

from invoicing import views
from invoicing.api import InvoiceDetail, InvoiceList, InvoicePdf, InvoiceXsig

portal = [
    path("invoices/", views.invoices, name="invoices"),
    path("invoices/zip/", views.download_zip, name="invoices_zip"),
    path("invoices/<int:pk>/", views.invoice, name="invoice"),
    # Only these two, so that features can have pages of their own under an invoice.
    re_path(r"^invoices/(?P<pk>[0-9]+)/(?P<extension>xsig|pdf)/$", views.download, name="invoice_download"),
]
api = [
    path("invoices/", InvoiceList.as_view(), name="invoices"),
    path("invoices/<int:pk>/", InvoiceDetail.as_view(), name="invoice"),
    path("invoices/<int:pk>/xsig/", InvoiceXsig.as_view(), name="invoice_xsig"),
    path("invoices/<int:pk>/pdf/", InvoicePdf.as_view(), name="invoice_pdf"),
]
