from django.urls import path

from clearing.spot_settlement.views import statement_list, statement_page

portal = [
    path("collections/", statement_list, name="cash_statements"),
    path("collections/<int:pk>/", statement_page, name="cash_statement"),
]
