"""What a person does on a page, by the names that the page shows."""

import re

from playwright.sync_api import expect


def named(name):
    """A name exactly, but for an icon's ligature before it and a count after it."""
    return re.compile(rf"^\s*([a-z_]+\s+)?{re.escape(name)}(\s+\d+)?\s*$")


def staff_menu(page, job, tab=None):
    page.locator("#nav-sidebar").get_by_role("link", name=named(job)).click()
    if tab:
        page.get_by_role("navigation", name=job).get_by_role("link", name=named(tab)).click()


def menu(page, *names):
    """In the portal or on the public site: an entry, after the list that holds it if there is one."""
    *lists, entry = names
    bar = page.get_by_role("navigation", name="Main menu")
    for name in lists:
        bar.locator("summary").filter(has_text=named(name)).click()
    bar.get_by_role("link", name=named(entry)).click()


def follow(where, name):
    where.get_by_role("link", name=named(name)).first.click()


def press(where, name):
    where.get_by_role("button", name=named(name)).click()


def field(page, label):
    labelled = page.get_by_label(re.compile(rf"^\s*{re.escape(label)}"))
    return labelled.and_(page.locator("input, select, textarea")).filter(visible=True).first


def fill(page, values):
    for label, value in values.items():
        field(page, label).fill(value)


def choose(page, label, words):
    """The first option that holds these words."""
    options = field(page, label)
    options.select_option(options.locator("option", has_text=words).first.get_attribute("value"))


def row(page, *words):
    rows = page.get_by_role("row")
    for each in words:
        rows = rows.filter(has_text=each)
    return rows


def sees(page, words):
    expect(page.get_by_text(words).filter(visible=True).first).to_be_visible()


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()
