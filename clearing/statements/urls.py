from django.urls import path

from clearing.statements import api as doors
from clearing.statements.pages import PAGES
from clearing.statements.views import own_page

portal = [path(address, own_page, {"page": page}, name=page.name) for address, page in PAGES.items()]
api = [
    path("positions/", doors.Positions.as_view(), name="positions"),
    path("net-gas/", doors.NetGas.as_view(), name="net_gas"),
    path("cascades/", doors.Cascades.as_view(), name="cascades"),
    path("daily-statements/", doors.DailyStatements.as_view(), name="daily_statements"),
    path("daily-statements/<int:pk>/", doors.DailyStatement.as_view(), name="daily_statement"),
    path("daily-statements/<int:pk>/csv/", doors.StatementFile.as_view(kind="csv"), name="daily_statement_csv"),
    path("daily-statements/<int:pk>/pdf/", doors.StatementFile.as_view(kind="pdf"), name="daily_statement_pdf"),
]
