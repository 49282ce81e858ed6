from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from clearing.position_reports import records
from clearing.position_reports.models import Category
from clearing.position_reports.segments import reported_segments
from common import typed_numbers
from products.instructions import YEARS
from products.venues import all_segments

LONGEST_TEXT = 2000


def _day(label: Any) -> forms.DateField:
    within = [MinValueValidator(date(YEARS[0], 1, 1)), MaxValueValidator(date(YEARS[-1], 12, 31))]
    return forms.DateField(label=label, validators=within, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))


def _text(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_TEXT, widget=forms.Textarea({"rows": 2}), **options)


def _participants() -> QuerySet[Agent]:
    return Agent.objects.filter(segments__segment__in=reported_segments()).distinct().order_by("name")


class CategoryForm(forms.Form):
    client = forms.CharField(
        label=_("Client's LEI"), max_length=30, required=False, help_text=_("Leave it empty for the company itself.")
    )
    category = forms.ChoiceField(label=_("Category"), choices=[("", "–"), *Category.choices])


class StaffCategoryForm(CategoryForm):
    agent = forms.ModelChoiceField(_participants(), label=_("Participant"))
    field_order = ["agent"]


class PositionForm(forms.Form):
    day = _day(_("At the close of"))
    product = forms.CharField(label=_("Instrument"), max_length=60)
    client = forms.ChoiceField(label=_("Holder"), required=False)
    quantity = typed_numbers.IntegerField(
        label=_("Net quantity"), help_text=_("The whole position, not the change. Negative if it is short.")
    )
    reason = _text(_("Reason"), required=False, help_text=_("Needed to correct your company's net position."))

    def __init__(self, *args: Any, clients: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", _("Your company, its clients included")), *((client, client) for client in clients)]
        self.fields["client"] = forms.ChoiceField(label=_("Holder"), required=False, choices=choices)


class AnswerForm(forms.Form):
    text = _text(_("Your answer"))


class ReasonForm(forms.Form):
    reason = _text(_("Reason"), help_text=_("The participant will see it."))


class ReductionForm(ReasonForm):
    agent = forms.ModelChoiceField(_participants(), label=_("Participant"))
    product = forms.CharField(label=_("Instrument"), max_length=60)
    target = typed_numbers.IntegerField(
        label=_("Reduce to"), min_value=0, help_text=_("The largest net quantity, long or short. 0 unwinds it.")
    )
    deadline = forms.DateTimeField(label=_("Deadline"), widget=forms.DateTimeInput({"type": "datetime-local"}))
    field_order = ["agent", "product", "target", "deadline"]


class ExportForm(forms.Form):
    segment = forms.ChoiceField(
        label=_("Segment"), choices=lambda: [(code, all_segments()[code]) for code in reported_segments()]
    )
    kind = forms.ChoiceField(label=_("Records"), choices=list(records.KINDS.items()))
    first = _day(_("First day"))
    last = _day(_("Last day"))
