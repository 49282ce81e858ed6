"""Words for the catalogue from outside our source, each as the text of a gettext template."""

import os
import subprocess
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from django.apps import apps
from django.utils.translation.template import templatize

from products.venues import all_venues
from products.venues.schema import Product, Venue

NOT_THE_PRODUCT = ["benchmarks", "build", "docs", "examples", "tests", "venv"]
# What our pages show of each library. The sign-in pages are our own, so django-otp and django-axes show nothing.
SHOWN = {
    "unfold": [
        "*.py",
        "mixins/*.py",
        "templatetags/*.py",
        "templates/admin/**/*.html",
        "templates/auth/**/*.html",
        "templates/registration/*.html",
        "templates/unfold/**/*.html",
        *(
            f"contrib/{part}/**/*.{kind}"
            for part in ("filters", "import_export", "simple_history")
            for kind in ("py", "html")
        ),
    ],
    "import_export": ["admin.py", "forms.py", "templates/**/*.html"],
    "simple_history": ["admin.py", "models.py", "templates/**/*.html"],
}
KEYWORDS = ["gettext_lazy", "gettext_noop", "ngettext_lazy:1,2", "pgettext:1c,2", "pgettext_lazy:1c,2"]


def of_venues() -> str:
    """The names of segments and products. A venue's own name is a proper noun."""
    names = {segment.name for venue in all_venues() for segment in venue.segments.values()}
    names |= {product.name for venue in all_venues() for product in _named_products(venue)}
    return _extracted({"products/venues/names.py": "".join(f"_({name!r})\n" for name in sorted(names))})


def of_libraries() -> str:
    """Those that neither Django nor an installed app has in Spanish."""
    sources = {}
    for library, patterns in SHOWN.items():
        root = Path(str(files(library)))
        for path in (path for pattern in patterns for path in root.glob(pattern)):
            text = path.read_text("utf-8")
            sources[str(path.relative_to(root.parent))] = text if path.suffix == ".py" else templatize(text)
    roots = [Path(str(files("django")), "conf"), *(Path(app.path) for app in apps.get_app_configs())]
    known = [f"--compendium={path}" for root in roots for path in root.glob("locale/es/LC_MESSAGES/django.po")]
    merged = _run("msgmerge", "--quiet", "--no-fuzzy-matching", *known, os.devnull, "-", given=_extracted(sources))
    return _run("msgattrib", "--untranslated", "--force-po", given=merged)


def _named_products(venue: Venue) -> list[Product]:
    """Not those that `periods` makes, which are named by a code."""
    return [product for product in venue.products if product.name != f"{product.family} {product.tenor}"]


def _extracted(sources: dict[str, str]) -> str:
    with TemporaryDirectory() as folder:
        for name, text in sources.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_text(text, "utf-8")
        options = ["--language=Python", "--from-code=UTF-8", "--output=-", *(f"--keyword={each}" for each in KEYWORDS)]
        found = _run("xgettext", f"--directory={folder}", *options, *sorted(sources))
    return found.replace("charset=CHARSET", "charset=UTF-8")


def _run(*command: str, given: str = "") -> str:
    return subprocess.run(command, input=given, capture_output=True, encoding="utf-8", check=True).stdout
