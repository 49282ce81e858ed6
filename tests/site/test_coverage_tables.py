"""The tables that lead from each clause to its code and test cite nothing that has gone."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TABLES = sorted((ROOT / "docs/coverage").glob("*.md"))


def is_defined(file, name):
    path = ROOT / "tests" / file
    return path.is_file() and (not name or f"\ndef {name}(" in path.read_text())


@pytest.mark.parametrize("page", [ROOT / "docs/coverage.md", *TABLES], ids=lambda page: page.stem)
def test_every_link_leads_to_a_file(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text())
    assert links
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("page", TABLES, ids=lambda page: page.stem)
def test_every_test_cited_exists(page):
    cited = re.findall(r"`([\w/]+\.py)(?:::(\w+))?`", page.read_text())
    assert cited
    assert [each for each in cited if not is_defined(*each)] == []
