from django.urls import path

from trading.instruments.api import InstrumentList
from trading.instruments.views import instruments, request_instrument

portal = [
    path("instruments/", instruments, name="instruments"),
    path("instruments/request/", request_instrument, name="request_instrument"),
]
api = [path("instruments/", InstrumentList.as_view(), name="instruments")]
