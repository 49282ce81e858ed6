from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext
from unfold.widgets import UnfoldAdminSelectWidget

from common import clock
from common.admin import AuditedAdmin
from invoicing.models import InvoiceLine
from invoicing.tax import STANDARD_RATE, Regime
from invoicing.taxation import changes
from invoicing.taxation.models import TaxOverride, VatRate

FROM_HELP = _("It applies to services whose period ends on or after this day, and replaces an entry of the same day.")


class DatedForm(forms.ModelForm):
    def _get_validation_exclusions(self) -> set[str]:
        """A second row for the same day is a correction, not a duplicate."""
        return {*super()._get_validation_exclusions(), "valid_from"}  # type: ignore[misc]


class DatedAdmin(AuditedAdmin):
    """Rows are added or removed, never edited."""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"valid_from": clock.today()}

    def warn_of_issued(self, request: HttpRequest, row: VatRate | TaxOverride) -> None:
        if count := changes.invoices_since(row).count():
            text = ngettext(
                "%(count)d invoice was already issued for those dates. It keeps its VAT until you rectify it.",
                "%(count)d invoices were already issued for those dates. They keep their VAT until you rectify them.",
                count,
            )
            messages.warning(request, text % {"count": count})


class VatRateForm(DatedForm):
    class Meta:
        help_texts = {"rate": _("Spain's standard rate."), "valid_from": FROM_HELP}


@admin.register(VatRate)
class VatRateAdmin(DatedAdmin):
    form = VatRateForm
    fields = list_display = ["valid_from", "rate"]
    list_before_template = "admin/taxation/rates_note.html"

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return super().changelist_view(request, extra_context={"default_rate": STANDARD_RATE})

    def save_model(self, request: Any, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = changes.set_rate(request.user, **form.cleaned_data).pk
        self.warn_of_issued(request, obj)

    def delete_model(self, request: Any, obj: Any) -> None:
        changes.remove_rate(request.user, obj)
        self.warn_of_issued(request, obj)


class TaxOverrideForm(DatedForm):
    kind = forms.ChoiceField(
        label=_("Kind of fee"),
        choices=[("", _("All fees")), *InvoiceLine.Kind.choices],
        required=False,
        widget=UnfoldAdminSelectWidget,
    )
    regime = forms.ChoiceField(
        label=_("Tax regime"),
        choices=[("", _("Back to the default")), *Regime.choices],
        required=False,
        widget=UnfoldAdminSelectWidget,
        help_text=_("The invoice prints its legal reference. Articles are those of Ley 37/1992."),
    )

    class Meta:
        help_texts = {
            "agent": _("Empty for all agents."),
            "rate": _("Only for mainland Spain and the Balearics. Empty for the standard rate."),
            "valid_from": FROM_HELP,
            "reason": _("For the audit trail. Agents do not see it."),
        }


@admin.register(TaxOverride)
class TaxOverrideAdmin(DatedAdmin):
    form = TaxOverrideForm
    fields = ["agent", "kind", "regime", "rate", "valid_from", "reason"]
    list_display = ["valid_from", "agent_name", "kind_name", "regime_name", "rate", "reason"]
    list_filter = ["kind", "regime"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic", "reason"]
    list_before_template = "admin/taxation/overrides_note.html"

    @admin.display(description=_("agent"), ordering="agent__name")
    def agent_name(self, row: TaxOverride) -> str:
        return str(row.agent or _("All agents"))

    @admin.display(description=_("kind of fee"), ordering="kind")
    def kind_name(self, row: TaxOverride) -> str:
        return str(row.get_kind_display() or _("All fees"))

    @admin.display(description=_("tax regime"), ordering="regime")
    def regime_name(self, row: TaxOverride) -> str:
        return str(row.get_regime_display() or _("Back to the default"))

    def save_model(self, request: Any, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = changes.set_override(request.user, **form.cleaned_data).pk
        self.warn_of_issued(request, obj)

    def delete_model(self, request: Any, obj: Any) -> None:
        changes.remove_override(request.user, obj)
        self.warn_of_issued(request, obj)
