from django.urls import URLPattern, path

from trading.error_trades import api as routes
from trading.error_trades import views

portal: list[URLPattern] = [
    path("error-trades/", views.overview, name="error_trades"),
    path("error-trades/report/<str:reference>/", views.report, name="report_error_trade"),
    path("error-trades/<int:pk>/answer/", views.answer, name="answer_error_trade"),
    path("error-trades/quotes/<int:pk>/", views.quote, name="give_outside_quote"),
]
api: list[URLPattern] = [
    path("error-trades/", routes.ReviewList.as_view(), name="error_trades"),
    path("error-trades/<int:pk>/", routes.ReviewDetail.as_view(), name="error_trade"),
    path("error-trades/<int:pk>/answer/", routes.ReviewAnswer.as_view(), name="error_trade_answer"),
    path("outside-quotes/", routes.QuoteList.as_view(), name="outside_quotes"),
    path("outside-quotes/<int:pk>/answer/", routes.QuoteAnswer.as_view(), name="outside_quote_answer"),
]
