from django.urls import path

from trading.api import books, orders, trades
from trading.api.kill_switch import KillSwitch
from trading.views.kill_switch import kill_switch_page
from trading.views.screen import trading_screen
from trading.views.trades import trade_list

portal = [
    path("trading/", trading_screen, name="trading"),
    path("kill-switch/", kill_switch_page, name="kill_switch"),
    path("trades/", trade_list, name="trades"),
]

api = [
    path("orders/", orders.OrderList.as_view(), name="orders"),
    path("orders/<int:pk>/", orders.OrderDetail.as_view(), name="order"),
    path("kill-switch/", KillSwitch.as_view(), name="kill_switch"),
    path("trades/", trades.TradeList.as_view(), name="trades"),
    path("books/", books.BookList.as_view(), name="books"),
    path("books/<str:product>/", books.BookDetail.as_view(), name="book"),
]
