"""The docs lead to pages and menu entries that exist."""

import re
from pathlib import Path

from common import menus, staff_menu

DOCS = Path(__file__).resolve().parents[2] / "docs"
HEADINGS = {**staff_menu.AREAS, staff_menu.SET_UP: "Set-up"}
BUTTONS_ON_PORTAL_PAGES = {"Company › Details › Withdrawal"}


def found_in_docs(pattern):
    pages = sorted(DOCS.rglob("*.md"))
    found = [(page, " ".join(text.split())) for page in pages for text in re.findall(pattern, page.read_text())]
    assert found
    return found


def anchors(page):
    titles = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def menu_paths():
    for entry in menus._declared("staff"):
        job = staff_menu.JOBS[entry.section]
        yield f"{HEADINGS[job.area]} › {job.title}"
        yield f"{HEADINGS[job.area]} › {job.title} › {entry.title}"
    for door, sections in ("portal", menus.PORTAL_SECTIONS), ("public", menus.PUBLIC_SECTIONS):
        yield from (f"{sections[entry.section]} › {entry.title}" for entry in menus._declared(door) if entry.section)


def test_every_link_leads_to_a_file_and_a_heading():
    def leads_somewhere(page, link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        return target.exists() and (not anchor or anchor in anchors(target))

    links = found_in_docs(r"\]\((?!https?:)([^)\s]+)\)")
    assert [(page.name, link) for page, link in links if not leads_somewhere(page, link)] == []


def test_every_path_through_a_menu_exists():
    real = {*menu_paths(), *BUTTONS_ON_PORTAL_PAGES}
    headings = {path.split(" › ")[0] for path in real}
    paths = [(page.name, text) for page, text in found_in_docs(r"\*\*([^*]+)\*\*") if " › " in text]
    assert [(page, path) for page, path in paths if path.split(" › ")[0] in headings and path not in real] == []
