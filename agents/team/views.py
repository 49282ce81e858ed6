from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.forms import SetPasswordForm
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import F
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from agents.access import Actor, Right
from agents.portal_access import portal_view
from agents.team import api_tokens, invitations, members
from agents.team.authority import administrator, members_of
from agents.team.forms import InviteForm, IssueForm, RolesForm
from common.errors import BadFields, Refused

TOKENS_ON_A_PAGE = 50


def administrators_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponseBase]:
    @portal_view(Right.ADMINISTER)
    @wraps(view)
    def guarded(request: HttpRequest, actor: Actor, **kwargs: Any) -> HttpResponse:
        try:
            administrator(actor)
        except Refused as refusal:
            raise PermissionDenied(refusal.detail) from None
        return view(request, actor, **kwargs)

    return guarded


@contextmanager
def refusals_on(form: forms.BaseForm) -> Iterator[None]:
    try:
        yield
    except BadFields as refusal:
        for name, problem in refusal.by_field.items():
            form.add_error(name if name in form.fields else None, problem)
    except Refused as refusal:
        form.add_error(None, refusal.detail)


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


@administrators_view
def users(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = InviteForm(_posted(request))
    if form.is_valid():
        with refusals_on(form):
            invited = members.invite(actor, **form.cleaned_data)
            messages.success(request, _("An invitation is on its way to %s.") % invited.user.email)
            return redirect("portal:users")
    everyone = members_of(actor).select_related("invitation").order_by("user__username")
    context = {"form": form, "members": sorted(everyone, key=lambda each: not each.roles)}
    return render(request, "agents/team/users.html", context)


@administrators_view
def user(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    member = get_object_or_404(members_of(actor), pk=pk)
    action = request.POST.get("action")
    form = RolesForm(request.POST if action == "roles" else None, initial={"roles": member.roles})
    try:
        if action == "remove":
            members.remove(actor, pk)
            messages.success(request, _("%s is removed.") % member)
        elif action == "invite":
            members.invite_again(actor, pk)
            messages.success(request, _("An invitation is on its way to %s.") % member.user.email)
        elif form.is_valid():
            members.change_roles(actor, pk, form.cleaned_data["roles"])
            messages.success(request, _("The roles of %s are saved.") % member)
        else:
            context = {"form": form, "member": member, "invitable": invitations.awaits_password(member)}
            return render(request, "agents/team/user.html", context)
    except Refused as refusal:
        messages.error(request, refusal.detail)
        return redirect("portal:user", pk)
    # Someone who changes its own roles may no longer be let into the list.
    return redirect("portal:home" if member.user_id == actor.user_id else "portal:users")


@administrators_view
def tokens(request: HttpRequest, actor: Actor) -> HttpResponse:
    issued = api_tokens.tokens_of(actor).order_by(F("revoked_at").desc(nulls_first=True), "-pk")
    context = {
        "page_obj": Paginator(issued, TOKENS_ON_A_PAGE).get_page(request.GET.get("page")),
        "holders": members_of(actor).exclude(roles=[]).order_by("user__username"),
    }
    return render(request, "agents/team/tokens.html", context)


@administrators_view
def issue_token(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    holder = get_object_or_404(members_of(actor).exclude(roles=[]), pk=pk)
    form, secret = IssueForm(holder, _posted(request)), None
    if form.is_valid():
        with refusals_on(form):
            secret = api_tokens.issue(actor, pk, **form.cleaned_data)
    # On this response alone: a redirect would leave the secret in a cookie or the session.
    return render(request, "agents/team/issue_token.html", {"form": form, "holder": holder, "secret": secret})


@administrators_view
@require_POST
def revoke_token(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    token = get_object_or_404(api_tokens.tokens_of(actor), pk=pk)
    api_tokens.revoke(actor, pk)
    messages.success(request, _("The token %s is revoked.") % token)
    return redirect("portal:tokens")


@never_cache
@sensitive_post_parameters()
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    try:
        member = invitations.find(secret).membership
    except Refused as refusal:
        return render(request, "agents/team/invitation.html", {"problem": refusal.detail}, status=refusal.status)
    form = SetPasswordForm(member.user, _posted(request))
    form.fields["new_password1"].help_text = _("At least 12 characters, and not easy to guess.")
    if form.is_valid():
        with refusals_on(form):
            invitations.accept(secret, form.cleaned_data["new_password1"])
            messages.success(request, _("Your password is set. Sign in as %s.") % member)
            return redirect("portal:login")
    return render(request, "agents/team/invitation.html", {"form": form, "member": member})
