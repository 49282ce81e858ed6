"""The page of a user's own account."""

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, owned_by
from agents.models import Membership, Portfolio, SegmentAdmission
from agents.portal_access import portal_view
from common import audit
from common.locking import back_office_transaction


@portal_view(None)
def account(request: HttpRequest, actor: Actor) -> HttpResponse:
    company = {"intermediary": actor.intermediary_id} if actor.intermediary_id else {"agent": actor.agent_id}
    membership = Membership.objects.get(user=request.user.pk, **company)
    form = PasswordChangeForm(membership.user, request.POST if request.method == "POST" else None)
    form.fields["old_password"].widget.attrs.pop("autofocus")
    form.fields["new_password1"].help_text = _("At least 12 characters, and not easy to guess.")
    if form.is_valid():
        with back_office_transaction():
            form.save()
            audit.record(membership.user, "user.password_changed", membership.user)
        update_session_auth_hash(request, membership.user)
        messages.success(request, _("Your password has been changed."))
        return redirect("portal:account")
    context = {
        "form": form,
        "membership": membership,
        "segments": owned_by(actor, SegmentAdmission.objects.filter(admitted_on__isnull=False, withdrawn_on=None)),
        "portfolios": owned_by(actor, Portfolio.objects.order_by("pk")),
    }
    return render(request, "agents/account.html", context)
