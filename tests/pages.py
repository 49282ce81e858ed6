"""Reads a page as its user does."""

from lxml import html


def table_rows(response):
    rows = html.fromstring(response.content).xpath("//tbody/tr")
    return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]
