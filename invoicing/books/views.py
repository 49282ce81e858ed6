"""An agent's statement in the portal."""

from typing import cast

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from agents.access import Actor, Right
from agents.models import Agent
from agents.portal_access import portal_view
from common import clock
from common.models import User
from invoicing.books import downloads, statements
from invoicing.books.forms import PeriodForm


@portal_view(Right.INVOICES)
def statement(request: HttpRequest, actor: Actor) -> HttpResponseBase:
    form = PeriodForm(request.GET, *statements.default_period(clock.today()))
    account = statements.statement_of(Agent.objects.get(pk=actor.agent_id), *form.period) if form.is_valid() else None
    if account and (file_format := request.GET.get("format")):
        return downloads.statement(cast(User, request.user), account, file_format)
    return render(request, "invoicing/books/statement.html", {"form": form, "statement": account})
