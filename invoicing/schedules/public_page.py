"""The fee schedules on the public site. Terms agreed with one agent are not among them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from common import clock
from invoicing.models import Fee
from invoicing.schedule import Schedule
from products.switching.running import running_segments


@require_safe
def fee_schedules(request: HttpRequest) -> HttpResponse:
    today, segments = clock.today(), running_segments()
    fees = list(Fee.objects.filter(segment__in=list(segments)))
    notified = [fee for fee in fees if fee.valid_from > today and (fee.is_announced or fee.notified_on <= today)]
    rows = Schedule(fees).in_force_on(today) + sorted(notified, key=lambda fee: fee.valid_from)
    schedules = [(name, [fee for fee in rows if fee.segment == code]) for code, name in segments.items()]
    return render(request, "invoicing/schedules/public.html", {"today": today, "schedules": schedules})
