from django.urls import path

from trading.future_orders.api import FutureOrderDetail, FutureOrderList
from trading.future_orders.views import cancel_future_order, future_orders

portal = [
    path("future-orders/", future_orders, name="future_orders"),
    path("future-orders/<int:pk>/cancel/", cancel_future_order, name="cancel_future_order"),
]
api = [
    path("future-orders/", FutureOrderList.as_view(), name="future_orders"),
    path("future-orders/<int:pk>/", FutureOrderDetail.as_view(), name="future_order"),
]
