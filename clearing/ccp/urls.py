from django.urls import URLPattern, path

from clearing.ccp.api import CcpDoor

api: list[URLPattern] = [path("ccp-link/", CcpDoor.as_view(), name="ccp_link")]
