"""The two kinds of model admin: records that staff only read, and plain data that they edit."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import IntegerField, Model, QuerySet
from django.forms import ModelForm
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from unfold.admin import TabularInline

from common import audit, typed_numbers
from common.admin.lists import ListAdmin
from common.errors import Refused
from common.locking import back_office_transaction


class _NoEditing:
    def has_add_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Model | None = None) -> bool:
        return False


class ReadOnlyAdmin(_NoEditing, ListAdmin):
    """Records that only operations change. Offer those with `ActionPage.as_action()`."""


class ReadOnlyInline(_NoEditing, TabularInline):
    extra = 0
    hide_title = True


class AuditedAdmin(ListAdmin):
    """Adds, changes and deletes under the back office's lock, each with an audit entry.

    `save_model` and `delete_model` may raise `Refused`: nothing is written and the user is told why. One that calls an
    operation, which writes its own audit entry, does not call `super()`.
    """

    actions: Any = None
    formfield_overrides = {IntegerField: {"form_class": typed_numbers.IntegerField}}

    def save_model(self, request: HttpRequest, obj: Model, form: ModelForm, change: bool) -> None:
        super().save_model(request, obj, form, change)
        # Names of fields and no values, which may be personal data.
        self._audit(request, "changed" if change else "added", obj, fields=form.changed_data)

    def save_formset(self, request: HttpRequest, form: ModelForm, formset: Any, change: bool) -> None:
        super().save_formset(request, form, formset, change)
        if formset.has_changed():
            self._audit(request, "changed", form.instance, fields=[formset.prefix])

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        self._audit(request, "deleted", obj)
        super().delete_model(request, obj)

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet) -> None:
        for obj in queryset:
            self.delete_model(request, obj)

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        view = super().changeform_view
        try:
            return _locked_if_posting(view, request, *args, **kwargs)
        except Refused as refusal:
            # Once more, now with a form that fails, so that what was typed is kept.
            vars(request)["refusal"] = refusal
            return view(request, *args, **kwargs)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> type[ModelForm]:
        form_class = super().get_form(request, *args, **kwargs)
        if (refusal := vars(request).get("refusal")) is None:
            return form_class

        def clean(form: ModelForm) -> None:
            raise ValidationError(refusal.detail.splitlines())

        return type(form_class.__name__, (form_class,), {"clean": clean})

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return _refusal_as_message(super().delete_view, request, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return _refusal_as_message(super().changelist_view, request, *args, **kwargs)

    def _audit(self, request: Any, verb: str, obj: Model, **details: Any) -> None:
        audit.record(request.user, f"{obj._meta.model_name}.{verb}", obj, **details)


def _locked_if_posting(view: Callable[..., Any], request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
    if request.method != "POST":
        return view(request, *args, **kwargs)
    with back_office_transaction():
        return view(request, *args, **kwargs)


def _refusal_as_message(view: Callable[..., Any], request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
    try:
        return _locked_if_posting(view, request, *args, **kwargs)
    except Refused as refusal:
        if request.method != "POST":
            raise
        messages.error(request, refusal.detail)
        return HttpResponseRedirect(request.get_full_path())
