"""What a release promises to programs, as data, and the ways in which a later one could break it."""

import json

from django.conf import settings
from django.core.management import BaseCommand, get_commands, load_command_class
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

FOR_DEVELOPERS = {"makemessages"}
PROSE = {"description", "summary", "title", "example", "examples", "tags"}
NARROWING = {"enum", "pattern", "minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"}


def commands():
    djangos = {action.dest for action in BaseCommand().create_parser("", "")._actions}
    return {
        name: _arguments(load_command_class(app, name).create_parser("mibgas", name), djangos)
        for name, app in sorted(get_commands().items())
        if app in settings.OWN_APPS and name not in FOR_DEVELOPERS
    }


def _arguments(parser, djangos):
    ours = [action for action in parser._actions if action.dest not in djangos]
    positional = [action for action in ours if not action.option_strings]
    named = {flag: action for action in ours for flag in action.option_strings}
    named |= {f"argument {place}": action for place, action in enumerate(positional, 1)}
    return {
        name: {"takes": action.nargs, "required": action.required and action.nargs != "*"}
        | ({"enum": sorted(action.choices)} if action.choices else {})
        | ({"default": action.default} if isinstance(action.default, int | str) else {})
        for name, action in named.items()
    }


def api_schema():
    schema = json.loads(OpenApiJsonRenderer().render(SchemaGenerator().get_schema(public=True)))
    return _without_prose({part: schema[part] for part in ("paths", "components")})


def _without_prose(node, names_fields=False):
    if isinstance(node, list):
        return [_without_prose(each) for each in node]
    if not isinstance(node, dict):
        return node
    kept = {key: value for key, value in node.items() if names_fields or key not in PROSE}
    return {key: _without_prose(value, key == "properties" and not names_fields) for key, value in kept.items()}


def broken(old, new, path=""):
    """A sentence for each thing that `new` drops, changes, or newly demands of a caller."""
    if isinstance(old, dict) and isinstance(new, dict):
        yield from _broken_members(old, new, path)
    elif path.endswith("/parameters"):
        yield from broken(_by_name(old), _by_name(new), path)
    elif isinstance(old, list) and isinstance(new, list):
        yield from (f"{path} lost {each}" for each in old if all(any(broken(each, other)) for other in new))
    elif old != new:
        yield f"{path} was {old!r} and is {new!r}"


def _broken_members(old, new, path):
    is_request = path.startswith("/components/schemas/") and path.split("/")[3].endswith("Request")
    is_input = is_request or "/parameters/" in path or not path.startswith(("/components", "/paths"))
    for key, value in old.items():
        if key == "required" and is_input:
            continue
        if key in new:
            yield from broken(value, new[key], f"{path}/{key}")
        elif not (is_input and key in NARROWING):
            yield f"{path}/{key} is gone"
    if is_input and (demands := new.get("required")):
        before = old.get("required")
        if not before or (isinstance(demands, list) and set(demands) - set(before)):
            yield f"{path} requires more"
    for key in new.keys() - old.keys():
        added = new[key] if key == "parameters" else [new[key]]
        if any(isinstance(each, dict) and each.get("required") is True for each in added):
            yield f"{path}/{key} is new and required"
        elif is_input and key in NARROWING:
            yield f"{path}/{key} is a new limit"
        elif not is_input and key == "nullable":
            yield f"{path} may now be null"


def _by_name(parameters):
    return {f"{each['in']} {each['name']}": each for each in parameters}
