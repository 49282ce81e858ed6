from django.urls import path

from invoicing.verification import views

portal = [
    path("invoices/verify/", views.verify_file, name="verify_invoice"),
    path("invoices/verify/<int:pk>/", views.verify_own, name="verify_stored_invoice"),
]
