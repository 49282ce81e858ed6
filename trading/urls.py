from django.urls import URLPattern, path

from trading.api import books, orders, trades

portal: list[URLPattern] = []

api = [
    path("orders/", orders.OrderList.as_view(), name="orders"),
    path("orders/<int:pk>/", orders.OrderDetail.as_view(), name="order"),
    path("trades/", trades.TradeList.as_view(), name="trades"),
    path("books/", books.BookList.as_view(), name="books"),
    path("books/<str:product>/", books.BookDetail.as_view(), name="book"),
]
