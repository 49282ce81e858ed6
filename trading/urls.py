from django.urls import path

from trading.api import books, orders, trades
from trading.views.screen import trading_screen
from trading.views.trades import trade_list

portal = [
    path("trading/", trading_screen, name="trading"),
    path("trades/", trade_list, name="trades"),
]

api = [
    path("orders/", orders.OrderList.as_view(), name="orders"),
    path("orders/<int:pk>/", orders.OrderDetail.as_view(), name="order"),
    path("trades/", trades.TradeList.as_view(), name="trades"),
    path("books/", books.BookList.as_view(), name="books"),
    path("books/<str:product>/", books.BookDetail.as_view(), name="book"),
]
