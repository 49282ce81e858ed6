"""The words of the screen's script, which fills in the names in braces."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

WORDS = {
    "aboutAmount": _("about {amount}"),
    "accepted": _("Order accepted: {order}. Status: {status}."),
    "allOrNone": _("All or none"),
    "askAt": _("Buy {product} at {price}"),
    "auctionWithOrders": _("Auction: orders have been entered. You see only your own (rule 4.4.1.3)."),
    "auctionWithoutOrders": _("Auction: no order has been entered yet. You will see only your own (rule 4.4.1.3)."),
    "bidAt": _("Sell {product} at {price}"),
    "bookFacts": _("Delivery {first} to {last} · {volume} MWh traded"),
    "buy": _("Buy {product}"),
    "buyAtMarket": _("Buy {product} at market"),
    "cancelled": _("Cancelled"),
    "cancelledAll": _("Orders cancelled: {count}."),
    "chartOfDays": _("Daily reference prices from {first} to {last}: lowest {low}, highest {high}, latest {latest}."),
    "chartOfTrades": _("Trades from {first} to {last}: lowest {low}, highest {high}, latest {latest}."),
    "contractsShown": _("{shown} of {count}"),
    "creditNote": _(
        "⊘ marks what credit instructions, yours or the other side's, keep you from trading. "
        "Your orders pass over it, so the book may stand crossed."
    ),
    "disconnected": _(
        "Disconnected since {time}: prices are out of date. Your orders stay in the market. Trying again…"
    ),
    "earlierOrderArrived": _("Your earlier order did arrive, so this one was not entered. Check your orders first."),
    "feeRate": _("{rate} €/MWh"),
    "generalAdvice": _("Nothing was changed. If you cannot mend this yourself, ask the market operator."),
    "goodTill": _("Until {validity}"),
    "iceberg": _("Iceberg, peak {peak}"),
    "killSwitchPulled": _("Your agent's kill switch is pulled. No order is accepted until it is released."),
    "killed": _("{order}: {filled} traded, and the rest was killed."),
    "live": pgettext_lazy("the screen is connected", "Live"),
    "marketOrder": _("{side} {quantity} of {product} at market"),
    "modified": _("Your order in {product} was modified."),
    "modifyOrder": _("Modify: {order}"),
    "newMessage": _("New message: {text}"),
    "noAnswer": _("The market did not answer. Send the same order again: it cannot be entered twice."),
    "noAnswerToChange": _("The market did not answer. Check your open orders to see whether the change was made."),
    "noCredit": _("⊘ No credit"),
    "noFee": _("None is set"),
    "noOrdersInPhase": _("No orders are taken in this phase: {label}."),
    "notAPrice": _("Type a price such as {example}."),
    "notAllowedNow": _("This is not allowed now. Choose another."),
    "offline": _("Disconnected"),
    "order": _("{side} {quantity} of {product} at {price}"),
    "ownOrdersOnly": _("Outside continuous trading you see only your own orders."),
    "partCredit": _("◐ You can take {tradable}"),
    "selected": _("Takes the all-or-none order that you chose in the book, or nothing."),
    "sell": _("Sell {product}"),
    "sellAtMarket": _("Sell {product} at market"),
    "signedOut": _("You are no longer signed in. Your orders stay in the market. Reload the page to sign in."),
    "spreadValue": _("{amount} over the index"),
    "stillOpen": _("Still open: {count}, in {products}."),
    "tick": _("Tick {tick}"),
    "traded": _("Traded: {order}."),
    "wholeSegment": _("{segment}: all families"),
    "withdrawOrder": _("Withdraw: {order}"),
    "withdrawn": _("Your order in {product} was withdrawn. {filled} of it had traded."),
    "yours": _("Yours"),
}
TYPE_HELP = {
    "limit": _("What does not trade stays in the book."),
    "market": _("Trades now at any price. The rest is killed."),
    "fak": _("Trades what it can now. The rest is killed."),
    "fok": _("Trades in full now, or not at all."),
    "iceberg": _("Shows one peak at a time. Each new peak moves a step away from the market."),
    "minvol": _("Trades at least its minimum now and then stays in the book, or is killed."),
    "aon": _("Stays in the book until it can trade in full."),
}
