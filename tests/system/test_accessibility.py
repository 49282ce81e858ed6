"""axe-core on every public and portal page, and what it cannot judge: the keyboard, the theme and a phone's width."""

from importlib.resources import files
from itertools import groupby

import pytest
from playwright.sync_api import expect

from tests.system.browser import DESKTOP
from tests.system.demo_pages import pages_of

pytestmark = pytest.mark.system

PHONE = {"width": 390, "height": 844}
AXE = (files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8")
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
SERIOUS = """async ([theme, rules]) => {
    document.documentElement.dataset.theme = theme;
    // `region` is the slowest rule, and its findings are only ever moderate.
    const only = rules ? { runOnly: rules } : { rules: { region: { enabled: false } } };
    const { violations } = await axe.run({ resultTypes: ["violations"], preload: false, ...only });
    return violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 160)}`);
}"""
# The time that axe takes grows with the page, and rows that differ only in their words tell it nothing new.
DROP_REPEATED_ROWS = """() => {
    const shapeOf = (row) => [row, ...row.querySelectorAll("*")]
        .map((part) => `${part.tagName}.${part.getAttribute("class")}.${!part.textContent.trim()}`).join();
    for (const list of document.querySelectorAll("tbody, select, svg")) {
        const seen = new Set();
        for (const row of [...list.children]) seen.has(shapeOf(row)) ? row.remove() : seen.add(shapeOf(row));
    }
}"""
OVERFLOW = """async () => {
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    return document.documentElement.scrollWidth - document.documentElement.clientWidth;
}"""
LIGHT_PAGE, DARK_PAGE = "rgb(246, 247, 249)", "rgb(11, 17, 28)"


def with_axe(page):
    # Routing turns the browser's cache off. The content security policy still reports any other host, as an error.
    page.context.unroute_all()
    page.add_init_script(AXE)
    return page


def faults_of(page):
    """Every rule in the light, and those that depend on colour in the dark too."""
    faults = [f"width: {pixels} px too much"] if (pixels := page.evaluate(OVERFLOW)) else []
    page.evaluate(DROP_REPEATED_ROWS)
    faults += [f"light: {fault}" for fault in page.evaluate(SERIOUS, ["light", None])]
    return faults + [f"dark: {fault}" for fault in page.evaluate(SERIOUS, ["dark", COLOUR_RULES])]


@pytest.mark.parametrize("door", ["public", "portal"])
def test_no_page_has_a_serious_fault_or_scrolls_sideways(demo, visit, door):
    """On a phone, where most can go wrong. Each user's first page is tried on a desktop too, for the menu bar."""
    pages = sorted(pages_of(demo, door), key=lambda each: each.user or "")
    assert len(pages) > 15
    faults = []
    for user, theirs in groupby(pages, key=lambda each: each.user):
        page = with_axe(visit(demo, user, "/portal/"))
        paths = [each.path for each in theirs]
        for viewport, tried in (DESKTOP, paths[:1]), (PHONE, paths):
            page.set_viewport_size(viewport)
            for path in tried:
                page.goto(path)
                faults += [f"{path} {fault}" for fault in faults_of(page)]
    assert not faults + visit.faults, "\n".join(faults + visit.faults)


def test_the_error_page_passes_and_a_spoilt_one_does_not(demo, visit):
    visit.allow("status of 404")
    page = with_axe(visit(demo, None, "/nowhere/", viewport=PHONE))
    page.reload()
    assert faults_of(page) == []
    page.evaluate("Object.assign(document.querySelector('h1').style, {color: '#222', width: '900px'})")
    assert [fault.split(":")[0] for fault in faults_of(page)] == ["width", "dark"]


def test_the_keyboard_skips_to_the_content_and_works_the_folded_menu(demo, visit):
    page = visit(demo, None, "/", viewport=PHONE)
    menu, button = page.get_by_role("navigation", name="Main menu"), page.get_by_role("button", name="Menu")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("main")).to_be_focused()
    expect(menu).to_be_hidden()

    page.keyboard.press("Shift+Tab")
    expect(button).to_be_focused()
    expect(button).to_have_css("outline-style", "solid")
    page.keyboard.press("Enter")
    section = menu.locator("details").first
    section.locator("summary").press("Enter")
    page.keyboard.press("Tab")
    expect(section.get_by_role("link").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(section.locator("summary")).to_be_focused()
    page.keyboard.press("Escape")
    expect(menu).to_be_hidden()
    expect(button).to_be_focused()


def test_the_theme_follows_the_system_until_one_is_chosen_for_every_door(demo, visit):
    page = visit(demo, None, "/portal/login/", color_scheme="light")
    expect(page.locator("body")).to_have_css("background-color", LIGHT_PAGE)
    page.emulate_media(color_scheme="dark")
    expect(page.locator("body")).to_have_css("background-color", DARK_PAGE)
    page.emulate_media(color_scheme="light")

    page.get_by_label("Colour scheme").select_option("dark")
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", DARK_PAGE)
    page.goto("/admin/login/")
    expect(page.locator("html.dark")).to_be_attached()
