"""Words that are not marked for translation never reach the catalogue, so its own test cannot miss them."""

import re
from html.parser import HTMLParser
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib import admin
from django.contrib.admin.utils import flatten_fieldsets
from django.urls import get_resolver
from django.utils.functional import Promise

TEMPLATES = Path(settings.ASSETS_DIR, "templates")
HIDDEN = re.compile(r"{%\s*(blocktrans(?:late)?|comment)\b.*?{%\s*end\1\s*%}|{#.*?#}|{%.*?%}|{{.*?}}", re.DOTALL)
SPOKEN_ATTRIBUTES = {"alt", "aria-label", "placeholder", "title"}
SAME_IN_BOTH = {"MWh", "GWh", "kWh", "iCalendar", "Facturae", "Atom", "min"}


class Words(HTMLParser):
    """The words that a template shows as they stand. Initials, code, icons' names and text with a `lang` are none."""

    def __init__(self, template):
        super().__init__()
        self.found, self.skipping = [], None
        self.feed(HIDDEN.sub(" ", template))
        self.close()

    def handle_starttag(self, tag, attributes):
        given = {name: value or "" for name, value in attributes}
        for name in SPOKEN_ATTRIBUTES & given.keys():
            self.handle_data(given[name])
        is_icon = "material-symbols" in given.get("class", "")
        if tag in ("code", "kbd", "pre", "script", "style") or is_icon or (tag != "html" and "lang" in given):
            self.skipping = self.skipping or tag

    def handle_endtag(self, tag):
        if tag == self.skipping:
            self.skipping = None

    def handle_data(self, text):
        if not self.skipping:
            words = re.findall(r"[A-Za-z]{2,}", text)
            self.found += [word for word in words if not word.isupper() and word not in SAME_IN_BOTH]


def test_the_search_finds_bare_words_alone():
    page = '<p title="Help">{% translate "Price" %} {{ price }} €/MWh in all <code>ref</code> EIC</p>'
    assert Words(page).found == ["Help", "in", "all"]


def test_templates_have_no_bare_words():
    found = {}
    for path in sorted(each for each in TEMPLATES.rglob("*") if each.is_file()):
        # What a block holds may be a class or an address.
        text = re.sub(r"{% block \w*(class|url)\w* %}[^{]*", "", path.read_text("utf-8"))
        if words := Words(text).found:
            found[str(path.relative_to(TEMPLATES))] = " ".join(words)
    assert found == {}


def is_marked(name):
    return isinstance(name, Promise) or name.isupper()


def test_what_the_admin_shows_of_a_model_has_translated_names(rf, admin_user):
    # Our admin modules, which also take some libraries' pages away, load with the routes.
    assert get_resolver().url_patterns
    request = rf.get("/")
    request.user = admin_user
    bare = set()
    for model, page in admin.site._registry.items():
        for part in (page, *page.get_inline_instances(request)):
            meta = part.model._meta
            if not (is_marked(meta.verbose_name) and is_marked(meta.verbose_name_plural)):
                bare.add(meta.label)
            declared = flatten_fieldsets(part.fieldsets) if part.fieldsets else part.fields
            editable = [field.name for field in meta.fields if field.editable and not field.auto_created]
            has_own_page = "change_view" in vars(type(part))
            names = (
                [] if has_own_page else [*(declared or set(editable) - set(part.exclude or ())), *part.readonly_fields]
            )
            names += [*getattr(part, "list_display", ()), *getattr(part, "list_filter", ())]
            names = {name[0] if isinstance(name, tuple | list) else name for name in names}
            for field in meta.fields:
                is_parent = part is not page and field.related_model is model
                if field.name in names and not is_parent and not is_marked(field.verbose_name):
                    bare.add(f"{field.model._meta.label}.{field.name}")
            for name in names:
                column = getattr(part, name, None) if isinstance(name, str) and name != "__str__" else None
                if callable(column) and not is_marked(getattr(column, "short_description", name) or "NONE"):
                    bare.add(f"{type(part).__module__}.{type(part).__name__}.{name}")
    assert sorted(bare) == []


def test_choices_have_translated_labels():
    bare = [
        f"{model._meta.label}.{field.name}: {label}"
        for model in apps.get_models()
        if model._meta.app_label in settings.OWN_APPS
        for field in model._meta.fields
        if isinstance(field.choices, list)
        for _value, label in field.flatchoices
        if not is_marked(label) and label not in SAME_IN_BOTH
    ]
    assert bare == []
