from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.admin import GroupAdmin  # noqa: F401  (importing it registers it)
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from stdnum.eu import eic, vat
from unfold.widgets import UnfoldAdminFileFieldWidget, UnfoldBooleanWidget

from common.admin.bases import AuditedAdmin, ReadOnlyAdmin
from common.branding import logo
from common.errors import Refused
from common.models import AuditEntry, Operator

# A role's permissions are set by the code at each upgrade, so an edit here would be lost.
admin.site.unregister(Group)


class OperatorForm(forms.ModelForm):
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("A PNG or JPEG image of up to 2 MB. It is shown beside your name on every page."),
        widget=UnfoldAdminFileFieldWidget({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False, widget=UnfoldBooleanWidget)

    def clean_logo(self) -> bytes | None:
        upload = self.cleaned_data["logo"]
        try:
            return logo.prepared(upload) if upload else None
        except Refused as refusal:
            raise forms.ValidationError(refusal.detail) from None

    def clean_vat_id(self) -> str:
        number = self.cleaned_data["vat_id"]
        if not vat.is_valid(number):
            raise forms.ValidationError(_("This is not a valid EU VAT number with its country's prefix."))
        return vat.compact(number)

    def clean_eic(self) -> str:
        code = self.cleaned_data["eic"].upper()
        if code and not eic.is_valid(code):
            raise forms.ValidationError(_("This is not a valid EIC: check its 16 characters."))
        return code

    def clean_country(self) -> str:
        return self.cleaned_data["country"].upper()


@admin.register(Operator)
class OperatorAdmin(AuditedAdmin):
    form = OperatorForm
    list_display = ["name", "vat_id", "eic", "town", "email"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not Operator.objects.exists()

    def has_delete_permission(self, request: HttpRequest, obj: Operator | None = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = 1
        super().save_model(request, obj, form, change)
        if form.cleaned_data["logo"] or form.cleaned_data.get("remove_logo"):
            logo.replace(form.cleaned_data["logo"])

    def get_fields(self, request: HttpRequest, obj: Operator | None = None) -> list[Any]:
        hidden = set() if logo.stored_name() else {"remove_logo"}
        if obj and not self.has_change_permission(request, obj):
            hidden = {"logo", "remove_logo"}
        return [name for name in super().get_fields(request, obj) if name not in hidden]


@admin.register(AuditEntry)
class AuditEntryAdmin(ReadOnlyAdmin):
    list_display = ["at", "actor", "action", "subject_name"]
    list_filter = ["action"]
    list_select_related = ["user"]
    search_fields = ["action", "subject_name", "user__username", "details"]
    date_hierarchy = "at"
    ordering = ["-id"]
    fields = ["at", "actor", "action", "subject_type", "subject_id", "subject_name", "details", "hash"]

    @admin.display(description=_("user"))
    def actor(self, entry: AuditEntry) -> str:
        return str(entry.user or _("The system"))
