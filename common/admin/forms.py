"""Ordinary Django forms in the admin's look."""

from typing import Any

from django import forms
from unfold import widgets


def style_fields(form: forms.BaseForm) -> None:
    """Give each of Django's plain widgets the theme's look. The theme's own widgets are left alone."""
    for field in form.fields.values():
        if type(field.widget).__module__.startswith("django.") and not field.widget.is_hidden:
            field.widget = _themed(field.widget)
            field.widget.is_required = field.required


def _themed(plain: Any) -> forms.Widget:
    if isinstance(plain, forms.widgets.ChoiceWidget):
        themed = _themed_choice(plain)
        themed.choices = plain.choices
        return themed
    if isinstance(plain, forms.CheckboxInput):
        return widgets.UnfoldBooleanWidget(plain.attrs)
    if isinstance(plain, forms.FileInput):
        return widgets.UnfoldAdminFileFieldWidget(plain.attrs)
    if isinstance(plain, forms.Textarea):
        return widgets.UnfoldAdminTextareaWidget({**plain.attrs, "rows": 4})
    if isinstance(plain, forms.DateInput) and plain.input_type == "text":
        plain = forms.DateInput({**plain.attrs, "type": "date"}, format="%Y-%m-%d")
    plain.attrs["class"] = " ".join(widgets.INPUT_CLASSES)
    return plain


def _themed_choice(plain: forms.widgets.ChoiceWidget) -> Any:
    if isinstance(plain, forms.CheckboxSelectMultiple):
        return widgets.UnfoldAdminCheckboxSelectMultipleWidget()
    if isinstance(plain, forms.RadioSelect):
        return widgets.UnfoldAdminRadioSelectWidget()
    if isinstance(plain, forms.SelectMultiple):
        return widgets.UnfoldAdminSelectMultipleWidget(plain.attrs)
    return widgets.UnfoldAdminSelectWidget(plain.attrs)


class StaffForm(forms.Form):
    """A form for a `StaffPage`. An `ActionPage` styles whatever form it is given."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        style_fields(self)
