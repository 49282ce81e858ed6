from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common.errors import Refused
from products.switching.running import running_venues
from reporting.subscriptions.models import ReportSubscription
from reporting.subscriptions.subscribing import subscribe, unsubscribe


@portal_view(Right.READ)
def subscription(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST":
        try:
            if "unsubscribe" in request.POST:
                unsubscribe(actor, request.POST["unsubscribe"].replace("\0", ""))
                messages.success(request, _("You will no longer get this report."))
            else:
                subscribe(actor, request.POST.get("subscribe", ""))
                messages.success(request, _("You will get this report from its next publication on."))
        except Refused as refusal:
            messages.error(request, refusal.detail)
        return redirect("portal:report_subscription")
    since = dict(ReportSubscription.objects.filter(user=actor.user_id).values_list("venue", "since"))
    venues = [(venue, since.get(venue.code)) for venue in running_venues()]
    return render(request, "reporting/subscriptions/page.html", {"venues": venues})
