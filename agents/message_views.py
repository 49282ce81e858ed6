"""The portal's inbox, and the unread count and maintenance banner that every portal page keeps fresh."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from agents.access import Actor, Right
from agents.inbox import mark_read, messages_of, unread_of
from agents.portal_access import portal_view

PAGE_SIZE = 50


@portal_view(Right.READ)
def inbox(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST":
        mark_read(actor, unread_of(actor).values_list("pk", flat=True))
        return redirect("portal:messages")
    page = Paginator(messages_of(actor), PAGE_SIZE).get_page(request.GET.get("page"))
    mark_read(actor, [message.pk for message in page])
    return render(request, "agents/inbox.html", {"page_obj": page})


@portal_view(Right.READ)
def unread_count(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "agents/unread_count.html")


@portal_view(None)
def maintenance_banner(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "agents/maintenance_banner.html")
