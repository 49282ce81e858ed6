from django.urls import path

from trading.api import books, feed, limits, orders, trades
from trading.api import otc as otc_api
from trading.api.bulk_orders import CancelAll, OrderBatch
from trading.api.claims import ClaimDetail, ClaimList
from trading.api.kill_switch import KillSwitch
from trading.api.recordings import ListeningRequestList, RecordingList
from trading.views import claims, otc
from trading.views.activity import activity_page
from trading.views.kill_switch import kill_switch_page
from trading.views.limits import limits_page
from trading.views.market_trades import market_trades
from trading.views.recordings import ask_to_listen, recording_list
from trading.views.trades import trade_list

portal = [
    path("limits/", limits_page, name="limits"),
    path("kill-switch/", kill_switch_page, name="kill_switch"),
    path("activity/", activity_page, name="activity"),
    path("recordings/", recording_list, name="recordings"),
    path("recordings/<int:pk>/ask/", ask_to_listen, name="ask_to_listen"),
    path("trades/", trade_list, name="trades"),
    path("market-trades/", market_trades, name="market_trades"),
    path("claims/", claims.claim_list, name="claims"),
    path("claims/consultation/", claims.new_claim, {"form_class": claims.ClaimForm}, name="consult"),
    path("claims/auction/", claims.new_claim, {"form_class": claims.AuctionClaimForm}, name="claim_auction"),
    path("claims/order/", claims.new_claim, {"form_class": claims.OrderClaimForm}, name="claim_order"),
    path("claims/trade/<slug:reference>/", claims.new_claim, {"form_class": claims.TradeClaimForm}, name="claim_trade"),
    path("otc/", otc.registration_list, name="otc"),
    path("otc/new/", otc.new_registration, name="otc_new"),
    path("otc/upload/", otc.upload_registrations, name="otc_upload"),
    path("otc/<int:pk>/", otc.registration_detail, name="otc_registration"),
]

api = [
    path("orders/", orders.OrderList.as_view(), name="orders"),
    path("orders/batch/", OrderBatch.as_view(), name="order_batch"),
    path("orders/cancel-all/", CancelAll.as_view(), name="cancel_all"),
    path("orders/<int:pk>/", orders.OrderDetail.as_view(), name="order"),
    path("kill-switch/", KillSwitch.as_view(), name="kill_switch"),
    path("trades/", trades.TradeList.as_view(), name="trades"),
    path("otc/", otc_api.RegistrationList.as_view(), name="otc"),
    path("otc/<int:pk>/", otc_api.RegistrationDetail.as_view(), name="otc_registration"),
    path("otc/<int:pk>/confirm/", otc_api.Confirmation.as_view(), name="otc_confirm"),
    path("otc/<int:pk>/reject/", otc_api.Rejection.as_view(), name="otc_reject"),
    path("otc/<int:pk>/withdraw/", otc_api.Withdrawal.as_view(), name="otc_withdraw"),
    path("claims/", ClaimList.as_view(), name="claims"),
    path("claims/<int:pk>/", ClaimDetail.as_view(), name="claim"),
    path("feed/", feed.Feed.as_view(), name="feed"),
    path("feed/snapshot/", feed.FeedSnapshot.as_view(), name="feed_snapshot"),
    path("activity/", feed.ActivityList.as_view(), name="activity"),
    path("recordings/", RecordingList.as_view(), name="recordings"),
    path("listening-requests/", ListeningRequestList.as_view(), name="listening_requests"),
    path("limits/", limits.LimitList.as_view(), name="limits"),
    path("limits/own/", limits.OwnLimitList.as_view(), name="own_limits"),
    path("limits/requests/", limits.WideningRequestList.as_view(), name="widening_requests"),
    path("books/", books.BookList.as_view(), name="books"),
    path("books/<str:product>/", books.BookDetail.as_view(), name="book"),
]
