"""An app, and each feature package directly inside it, declares its parts in modules with the same names."""

from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType

from django.apps import apps
from django.conf import settings

# Folders that hold one part of many features: `admin/models.py` would not be a feature's models.
SORTED_BY_PART = {"admin", "api", "management", "migrations", "models", "proofs", "resources", "templatetags", "views"}


@cache
def load(part: str) -> tuple[ModuleType, ...]:
    """Import `app.part` and `app.feature.part` wherever they exist, in the order of the layers."""
    modules = []
    for app in settings.OWN_APPS:
        root = Path(apps.get_app_config(app).path)
        for package in [root, *sorted(each.parent for each in root.glob("*/__init__.py"))]:
            if package.name not in SORTED_BY_PART and _has(package, part):
                modules.append(import_module(".".join([*package.relative_to(root.parent).parts, part])))
    return tuple(modules)


def _has(package: Path, part: str) -> bool:
    return (package / f"{part}.py").exists() or (package / part / "__init__.py").exists()
