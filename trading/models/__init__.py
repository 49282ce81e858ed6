from trading.models.books import Book, JournalEntry, Session
from trading.models.claims import Claim
from trading.models.desk import HoursChange, Interruption
from trading.models.feed import FeedEvent, FeedMark, FeedProgress, UnfedMessage
from trading.models.kill_switch import KillSwitchPull
from trading.models.limits import CcpLimit, NoticeLimit, Widening, WideningRequest
from trading.models.orders import Order
from trading.models.otc import OtcRegistration
from trading.models.prices import DailyPrice
from trading.models.recordings import ListeningRequest, Recording, RecordingAccess, RecordingHold
from trading.models.results import IndexPrice, PublishedResult
from trading.models.trades import Trade, TradeCancellation

__all__ = [
    "Book",
    "CcpLimit",
    "Claim",
    "DailyPrice",
    "FeedEvent",
    "FeedMark",
    "FeedProgress",
    "HoursChange",
    "IndexPrice",
    "Interruption",
    "JournalEntry",
    "KillSwitchPull",
    "ListeningRequest",
    "NoticeLimit",
    "Order",
    "OtcRegistration",
    "PublishedResult",
    "Recording",
    "RecordingAccess",
    "RecordingHold",
    "Session",
    "Trade",
    "TradeCancellation",
    "UnfedMessage",
    "Widening",
    "WideningRequest",
]
