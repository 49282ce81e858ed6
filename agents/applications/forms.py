from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from agents.applications.models import Attachment
from agents.countries import country_choices
from agents.models import Agent
from common.documents import MAX_MEGABYTES
from products.switching.running import running_segments

HELP: dict[str, Any] = {
    "eic": _("The company’s 16-character party code."),
    "vat_id": _("With or without its country’s prefix. Where there is no VAT, the company’s tax number."),
    "province": _("Needed in Spain only."),
}


def detail_fields(names: Sequence[str], required: Sequence[str]) -> dict[str, forms.Field]:
    fields: dict[str, Any] = forms.fields_for_model(Agent, names, help_texts=HELP)
    if "country" in fields:
        fields["country"] = forms.ChoiceField(label=_("Country"), choices=[("", "–"), *country_choices()])
    for name, field in fields.items():
        field.required = name in required
    return fields


def segments_field(excluded: set[str], *, required: bool) -> forms.Field:
    choices = [(code, name) for code, name in running_segments().items() if code not in excluded]
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(label=_("Segments"), choices=choices, widget=widget, required=required)


def form_of(fields: dict[str, forms.Field]) -> type[forms.Form]:
    return type("RegisterForm", (forms.Form,), fields)


class ContactForm(forms.Form):
    contact_name = forms.CharField(label=_("Contact’s name"), max_length=150)
    contact_email = forms.EmailField(
        label=_("Contact’s email"),
        max_length=254,
        help_text=_("This person follows the application, and becomes the company’s administrator in the portal."),
    )


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label=_("Document"), choices=Attachment.Kind.choices)
    file = forms.FileField(
        label=_("File"), help_text=_("PDF, PNG or JPEG, up to %(most)d MB.") % {"most": MAX_MEGABYTES}
    )


class RemarkForm(forms.Form):
    text = forms.CharField(label=_("Message"), max_length=2000, widget=forms.Textarea(attrs={"rows": 4}))


class LinkForm(forms.Form):
    email = forms.EmailField(label=_("Contact’s email"), max_length=254)
