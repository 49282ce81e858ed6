from django.urls import path

from trading.voice import views
from trading.voice.api import AnswerIndication, ClientOrderList, IndicationList

portal = [
    path("voice/", views.voice, name="voice"),
    path("voice/indications/<int:pk>/", views.answer_indication, name="answer_indication"),
]
api = [
    path("indications/", IndicationList.as_view(), name="indications"),
    path("indications/<int:pk>/answer/", AnswerIndication.as_view(), name="answer_indication"),
    path("voice-orders/", ClientOrderList.as_view(), name="voice_orders"),
]
