from django.urls import URLPattern, path

from agents.authorisations.api import AuthorisationsDoor, CcpStatusDoor

api: list[URLPattern] = [
    path("authorisations/", AuthorisationsDoor.as_view(), name="authorisations"),
    path("ccp-status/", CcpStatusDoor.as_view(), name="ccp_status"),
]
