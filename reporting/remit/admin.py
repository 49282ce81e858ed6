from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from stdnum.eu import eic

from agents.changes.checks import clean_lei
from agents.identifiers import clean_eic
from common.admin import AuditedAdmin
from reporting.remit.identifiers import MARKET_PLACE_KINDS, PARTY_KINDS, kind_of
from reporting.remit.models import DeliveryPoint, MarketPlace, RemitIdentity
from reporting.remit.reference import missing_reference_data, places_of_delivery

CHECKS = {"lei": clean_lei, "eic": clean_eic}


def _checked(text: str, kinds: tuple[str, ...], complaint: StrOrPromise) -> str:
    code = text.replace(" ", "").upper()
    if (kind := kind_of(code, kinds)) is None:
        raise forms.ValidationError(complaint % text)
    return CHECKS[kind](code) if kind in CHECKS else code


class IdentityForm(forms.ModelForm):
    def clean_code(self) -> str:
        return _checked(self.cleaned_data["code"], PARTY_KINDS, _("“%s” is not an ACER code, an LEI or an EIC."))


class MarketPlaceForm(forms.ModelForm):
    def clean_code(self) -> str:
        return _checked(self.cleaned_data["code"], MARKET_PLACE_KINDS, _("“%s” is not a MIC, an ACER code or an LEI."))


class DeliveryPointForm(forms.ModelForm):
    def clean_eic(self) -> str:
        code = self.cleaned_data["eic"].upper()
        if not (kind_of(code, ["eic"]) and eic.is_valid(code)):
            raise forms.ValidationError(_("This is not a valid EIC: check its 16 characters."))
        if code[2] not in "YZW":
            raise forms.ValidationError(_("The third character of a delivery point's EIC is Y, Z or W."))
        return code

    def clean(self) -> None:
        super().clean()
        commodity, place = self.cleaned_data.get("commodity"), self.cleaned_data.get("place")
        known = sorted({each[2] for each in places_of_delivery() if each[1] == commodity})
        if commodity and place and place not in known:
            self.add_error("place", _("No product is delivered there. The places are %s.") % ", ".join(known))


class CodesAdmin(AuditedAdmin):
    """The three lists link to each other, and each says what is still missing."""

    list_before_template = "reporting/remit/codes.html"

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().changelist_view(request, extra_context={"problems": missing_reference_data})

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(RemitIdentity)
class RemitIdentityAdmin(CodesAdmin):
    form = IdentityForm
    list_display = fields = ["code", "reports_imported"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return super().has_add_permission(request) and not RemitIdentity.objects.exists()

    def save_model(self, request: HttpRequest, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = 1
        super().save_model(request, obj, form, change)


@admin.register(MarketPlace)
class MarketPlaceAdmin(CodesAdmin):
    form = MarketPlaceForm
    list_display = fields = ["venue", "code"]


@admin.register(DeliveryPoint)
class DeliveryPointAdmin(CodesAdmin):
    form = DeliveryPointForm
    list_display = fields = ["place", "commodity", "eic"]
