"""Staff pages that are not a model's list or form."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.views.generic import TemplateView
from django.views.generic.edit import FormMixin
from django_stubs_ext import StrOrPromise
from unfold.decorators import action

from common.admin.forms import style_fields
from common.errors import Refused
from common.models import User


class StaffPage(TemplateView):
    """A page in the admin's frame. Its template extends `admin/staff_page.html` and fills the block `content`.

    Route it from a model admin, `custom_urls = [("board/", "trading_board", Board.as_view())]`, and it is
    `admin:trading_board`. If the path has an `<object_id>`, `self.subject` is that record.
    """

    title: StrOrPromise
    permission: str
    model_admin: Any = None
    subject: Any = None
    user: User

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        user = request.user
        if not (isinstance(user, User) and user.is_staff and user.has_perm(self.permission)):
            raise PermissionDenied
        self.user = user
        self.model_admin = kwargs.pop("model_admin", None)
        if "object_id" in kwargs:
            self.subject = self.model_admin.get_object(request, kwargs["object_id"])
            if self.subject is None:
                raise Http404
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        frame = {**admin.site.each_context(self.request), "title": self.title, "subject": self.subject}
        return super().get_context_data(**frame | kwargs)


class ActionPage(FormMixin, StaffPage):
    """Says what an operation will do, asks for what it needs, and calls it. A refusal is shown on the form.

    On a model admin, `admit = AdmitPage.as_action()` with `actions_detail = ["admit"]` (or `actions_list`) gives it a
    button, and the route `admin:APP_MODEL_admit`. A template that extends this one can fill `before_form`.
    """

    template_name = "admin/action_page.html"
    form_class: type[forms.BaseForm] = forms.Form
    # What will happen, a sentence each.
    effects: Sequence[StrOrPromise] = ()
    submit_label: StrOrPromise = ""
    icon: str | None = None
    dangerous = False

    def perform(self, form: Any) -> StrOrPromise | HttpResponse:
        """Call the operation as `self.user`. Return what to tell the user, or a response such as a download."""
        raise NotImplementedError

    def get_effects(self) -> Sequence[StrOrPromise]:
        return self.effects

    def get_facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        """Labelled values to check before going ahead."""
        return ()

    @classmethod
    def as_action(cls, *only_if: str) -> Callable[..., HttpResponseBase]:
        """`only_if` names further tests on the model admin: "admit" is `has_admit_permission(request, object_id)`."""
        view = cls.as_view()

        def open_page(model_admin: Any, request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
            return view(request, model_admin=model_admin, **kwargs)

        # The theme hides a button whose tests fail. Only the permission closes the page: the operation says why not.
        button = action(description=cls.title, icon=cls.icon)(open_page)
        button.allowed_permissions = [cls.permission, *only_if]
        return button

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = super().get_form(form_class)
        style_fields(form)
        return form

    def get_return_url(self) -> str:
        if self.model_admin is None:
            return reverse("admin:index")
        route = f"admin:{self.model_admin.opts.app_label}_{self.model_admin.opts.model_name}"
        return reverse(f"{route}_change", args=[self.subject.pk]) if self.subject else reverse(f"{route}_changelist")

    def get_success_url(self) -> str:
        return self.get_return_url()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = {"effects": self.get_effects(), "facts": self.get_facts(), "return_url": self.get_return_url()}
        return super().get_context_data(**page | kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        form = self.get_form()
        if not form.is_valid():
            return self.form_invalid(form)
        try:
            outcome = self.perform(form)
        except Refused as refusal:
            form.add_error(None, forms.ValidationError(refusal.detail.splitlines()))
            return self.form_invalid(form)
        if isinstance(outcome, HttpResponse):
            return outcome
        messages.success(request, str(outcome))
        return HttpResponseRedirect(self.get_success_url())
