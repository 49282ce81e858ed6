from django.urls import path

from clearing.guarantees.api import GuaranteesView
from clearing.guarantees.views import guarantees

portal = [path("guarantees/", guarantees, name="guarantees")]
api = [path("guarantees/", GuaranteesView.as_view(), name="guarantees")]
