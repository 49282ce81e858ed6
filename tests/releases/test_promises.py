"""This release may add to the commands and the API of each stored release, and may drop or change nothing."""

import copy
import json
from pathlib import Path

import pytest

from tests.releases import promises

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/commands.json"))


@pytest.mark.parametrize(
    ("file", "today"), [("commands.json", promises.commands), ("api-schema.json", promises.api_schema)]
)
def test_every_stored_release_is_honoured(db, file, today):
    assert FOLDERS
    offered = today()
    for folder in FOLDERS:
        assert list(promises.broken(json.loads((folder / file).read_text()), offered)) == [], folder.name


OLD = {
    "serve": {"--port": {"takes": None, "required": False, "default": 8000}},
    "paths": {"orders": {"get": {"parameters": [{"in": "query", "name": "side"}]}}},
    "components": {
        "schemas": {
            "Order": {"properties": {"price": {"type": "string"}}, "required": ["price"]},
            "OrderRequest": {"properties": {"side": {"enum": ["buy", "sell"]}}, "required": ["side"]},
        }
    },
}
REQUEST, ANSWER = "components.schemas.OrderRequest", "components.schemas.Order"
SIDE = {"in": "query", "name": "side"}


@pytest.mark.parametrize(
    ("place", "value", "breaks"),
    [
        ("serve.--host", {"required": False}, False),
        ("serve.--host", {"required": True}, True),
        ("serve.--port.required", True, True),
        ("serve.--port.default", 80, True),
        ("serve", {}, True),
        ("paths.orders", {}, True),
        ("paths.orders.get.parameters", [{"in": "query", "name": "day"}, SIDE], False),
        ("paths.orders.get.parameters", [{"in": "query", "name": "day", "required": True}, SIDE], True),
        ("paths.orders.get.parameters", [], True),
        (f"{ANSWER}.required", ["price", "ref"], False),
        (f"{ANSWER}.required", [], True),
        (f"{ANSWER}.properties.price.type", "number", True),
        (f"{ANSWER}.properties.price.nullable", True, True),
        (f"{REQUEST}.required", [], False),
        (f"{REQUEST}.required", ["side", "ref"], True),
        (f"{REQUEST}.properties.side.enum", ["buy", "sell", "swap"], False),
        (f"{REQUEST}.properties.side.enum", ["buy"], True),
        (f"{REQUEST}.properties.side.maxLength", 3, True),
    ],
)
def test_the_comparison_tells_an_addition_from_a_break(place, value, breaks):
    node = new = copy.deepcopy(OLD)
    *parents, last = place.split(".")
    for key in parents:
        node = node[key]
    node[last] = value
    assert any(promises.broken(OLD, new)) is breaks
