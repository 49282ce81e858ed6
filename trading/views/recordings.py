from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common.errors import Refused
from trading.models import ListeningRequest, Recording
from trading.recordings import listening

PAGE_SIZE = 50


class RequestForm(forms.Form):
    reason = forms.CharField(
        label=_("Why you need to hear it"), max_length=listening.MAX_REASON, widget=forms.Textarea({"rows": 4})
    )
    transcript = forms.BooleanField(label=_("I also want a written transcript"), required=False)


@portal_view(Right.READ)
def recording_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    recordings = owned_by(actor, Recording.objects.order_by("-recorded_at", "-pk"))
    page = Paginator(recordings, PAGE_SIZE).get_page(request.GET.get("page"))
    requests = owned_by(actor, ListeningRequest.objects.filter(recording__in=[each.pk for each in page]))
    context = {"page_obj": page, "requests": requests.order_by("-pk"), "may_ask": actor.may(listening.RIGHT_TO_ASK)}
    return render(request, "trading/recordings.html", context)


@portal_view(listening.RIGHT_TO_ASK)
def ask_to_listen(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    recording = get_object_or_404(owned_by(actor, Recording.objects.all()), pk=pk)
    form = RequestForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            listening.request_for_agent(actor, pk, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("Your request has gone to the Market Supervisor."))
            return redirect("portal:recordings")
    context = {"form": form, "recording": recording}
    return render(request, "trading/ask_to_listen.html", context, status=400 if form.errors else 200)
