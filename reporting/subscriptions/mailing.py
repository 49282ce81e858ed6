"""Mails each version of a day's report once, when all the venue's sessions of that day are closed and published."""

from datetime import date
from functools import cache, partial

from django.db import transaction
from django.db.models import Exists, Max, Min, OuterRef, Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.mail import send_mail, site_link
from products.switching.running import running_segments, running_venues
from products.venues import Venue
from reporting.daily_report import FORMATS
from reporting.published import DaySheet, sheet_of
from reporting.subscriptions.models import MailedReport, ReportSubscription
from reporting.subscriptions.subscribing import end_lapsed
from trading.models import DailyPrice, Session


def mail_due() -> None:
    end_lapsed()
    for venue in running_venues():
        for day in _days_with_news(venue):
            if _is_complete(venue, day):
                _mail(venue, day)


def _days_with_news(venue: Venue) -> list[date]:
    since = ReportSubscription.objects.filter(venue=venue.code).aggregate(first=Min("since"))["first"]
    if since is None:
        return []
    mailed = MailedReport.objects.filter(venue=venue.code, day=OuterRef("day"), last_price_id__gte=OuterRef("pk"))
    news = DailyPrice.objects.filter(~Exists(mailed), contract__venue=venue.code, closed=True, published_at__gte=since)
    return list(news.order_by("day").values_list("day", flat=True).distinct())


def _is_complete(venue: Venue, day: date) -> bool:
    sessions = Session.objects.filter(day=day, contract__venue=venue.code, contract__segment__in=running_segments())
    return not sessions.filter(Q(closed_at=None) | Q(prices_due=True)).exists()


@transaction.atomic
def _mail(venue: Venue, day: date) -> None:
    sheet = sheet_of(day, venue.code)
    latest = DailyPrice.objects.filter(day=day, contract__venue=venue.code).aggregate(at=Max("published_at"))["at"]
    subscriptions = ReportSubscription.objects.filter(venue=venue.code, since__lte=latest)
    written_in = cache(partial(_write, venue, sheet))
    for each in subscriptions.select_related("user", "agent") if sheet.rows else ():
        key = f"daily-report:{venue.code}:{day}:{sheet.version}:{each.user_id}"
        send_mail(each.user.email, *written_in(each.user.language or each.agent.spoken_language), key=key)
    reached = {"last_price_id": sheet.versions[-1].last_price_id}
    MailedReport.objects.update_or_create(venue=venue.code, day=day, defaults=reached)


def _write(venue: Venue, sheet: DaySheet, language: str) -> tuple[str, str]:
    """The subject and the text. Its links name the version, so they go on showing what the mail says."""
    query = f"venue={venue.code}&version={sheet.version}"
    files = {name: reverse("public:daily_report", args=[sheet.day, name]) for name in FORMATS}
    context = {
        "sheet": sheet,
        "venue": venue,
        "page": site_link(f"{reverse('public:prices')}?day={sheet.day}&{query}"),
        "files": {name.upper(): site_link(f"{path}?{query}") for name, path in files.items()},
        "subscription": site_link(reverse("portal:report_subscription")),
    }
    with translation.override(language):
        if sheet.is_corrected:
            subject = _("Corrected daily prices of %(venue)s, %(day)s (version %(version)d)")
        else:
            subject = _("Daily prices of %(venue)s, %(day)s")
        names = {"venue": venue.name, "day": date_format(sheet.day, "j M Y"), "version": sheet.version}
        return subject % names, render_to_string("reporting/subscriptions/mail.txt", context)
