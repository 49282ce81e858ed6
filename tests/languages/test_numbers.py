import re
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from django import forms
from django.conf import settings
from django.contrib import admin
from django.template import Context, Template
from django.urls import get_resolver
from django.utils import translation

from common import typed_numbers

PRICE = typed_numbers.DecimalField(max_digits=9, decimal_places=3)
AMOUNT = typed_numbers.DecimalField(max_digits=12, decimal_places=2)
QUANTITY = typed_numbers.IntegerField()


@pytest.fixture(params=["en", "es"])
def language(request):
    with translation.override(request.param):
        yield request.param


def refusal(field, typed):
    with pytest.raises(forms.ValidationError) as raised:
        field.clean(typed)
    return raised.value.error_list[0].code


def test_either_mark_is_read_in_either_language(language):
    readings = {"30,5": "30.5", " 30.5 ": "30.5", "-0,25": "-0.25", "1.234,50": "1234.5", "1,234.50": "1234.5"}
    for typed, meant in (readings | {"1 234,5": "1234.5", "1.234.567": "1234567"}).items():
        assert AMOUNT.clean(typed) == Decimal(meant)
    assert QUANTITY.clean("1000") == 1000


def test_nothing_ambiguous_is_guessed(language):
    for field in (AMOUNT, QUANTITY):
        assert {refusal(field, typed) for typed in ("1.000", "1,000", "1.234", "-1,500", "1.500 €")} == {"ambiguous"}
    assert {refusal(AMOUNT, typed) for typed in ("1,2,3", "1.23,4", "NaN", "ten")} == {"invalid"}
    assert refusal(QUANTITY, "10,5") == "invalid"


def test_three_decimals_take_the_mark_of_the_language(language):
    own, other = ("30.125", "30,125") if language == "en" else ("30,125", "30.125")
    assert (PRICE.clean(own), PRICE.clean("0.125"), refusal(PRICE, other)) == (Decimal("30.125"), 0.125, "ambiguous")


def test_a_form_reads_back_what_it_shows(language):
    class Offer(forms.Form):
        price, day = PRICE, forms.DateField()

    initial = {"price": Decimal("1.250"), "day": date(2026, 11, 3)}
    page = str(Offer(initial=initial))
    sent = Offer(dict(re.findall(r'type="text" name="(\w+)" value="(.*?)"', page)), initial=initial)
    assert sent.is_valid() and sent.cleaned_data == initial and not sent.has_changed()
    assert sent.data["day"] == "2026-11-03"


def test_pages_group_figures_but_not_ids_or_years(language):
    page = Template('{% load figures %}{{ amount|figure }} {{ id }} {{ day|date:"LONG_DATE_FORMAT" }}')
    shown = page.render(Context({"amount": Decimal("1234.50"), "id": 12345, "day": date(2026, 11, 3)}))
    assert shown == {"en": "1,234.50 12345 3 November 2026", "es": "1.234,50 12345 3 de noviembre de 2026"}[language]


def descendants(form):
    return {form}.union(*map(descendants, form.__subclasses__()))


def test_every_form_reads_numbers_this_way(rf, admin_user):
    assert get_resolver().url_patterns
    request = rf.get("/")
    request.user = admin_user
    # A model form gets its fields from its admin.
    plain = [form for form in descendants(forms.Form) if form.__module__.split(".")[0] in settings.OWN_APPS]
    editable = [page for page in admin.site._registry.values() if page.has_change_permission(request)]
    editable += [page for page in admin.site._registry.values() if page.has_add_permission(request)]
    numeric = {
        f"{form.__name__}.{name}": field
        for form in [*plain, *(page.get_form(request) for page in editable)]
        for name, field in form.base_fields.items()
        if isinstance(field, forms.IntegerField) and not field.widget.is_hidden
    }
    assert len(numeric) > 50
    assert [name for name, field in numeric.items() if not isinstance(field, typed_numbers.IntegerField)] == []
    for name, field in numeric.items():
        assert 'type="text"' in field.widget.render("number", ""), name
        if isinstance(field, forms.DecimalField):
            assert field.to_python("30,5") == Decimal("30.5"), name


def test_no_form_makes_one_of_djangos_decimal_fields_on_the_fly():
    sources = [path for app in settings.OWN_APPS for path in Path(settings.ASSETS_DIR, app).rglob("*.py")]
    assert [path for path in sources if re.search(r"forms\.(Decimal|Float)Field\(", path.read_text("utf-8"))] == []
