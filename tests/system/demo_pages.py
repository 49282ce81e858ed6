"""Every GET page of the demo, with real records, found as its users would find them.

A door's routes without arguments are opened first, and then one link to each other route.
`python -m tests.system.demo_pages DOOR [LANGUAGE…]` prints what they showed, as JSON.
"""

import json
import re
import sys
from collections import deque
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

from django.apps import apps
from django.contrib import admin
from django.contrib.auth import get_user_model
from django.test import Client, RequestFactory
from django.urls import NoReverseMatch, Resolver404, URLResolver, get_resolver, resolve, reverse
from lxml import html

from mibgas_site.start import load_django

# Each page goes to the first of these who may open it. None is a visitor.
USERS = {
    "public": [None, "alder"],
    "portal": ["alder", "alder-admin", "hazel", "juniper"],
    "admin": ["operator"],
}
NO_PAGES = re.compile(r"logout|export|jsi18n|autocomplete|view_on_site")
# Template marks, unfilled placeholders, doubly escaped text, and Python's own way to print a value.
LEFTOVERS = re.compile(
    r"\{\{|\{%|\{#|%\(\w+\)[sd]|\{[a-z_]+\}|&#?\w+;|\bNone\b(?! [a-z])|Decimal\(|datetime\.|<QuerySet|\w object (\(|at)"
)


class Page(NamedTuple):
    route: str
    path: str
    user: str | None
    status: int
    language: str | None
    leftovers: list[str]


def pages_of(demo, door, *languages):
    """For a `DemoCopy`: each page once in English, or once in each of `languages`."""
    return [Page(*page) for page in json.loads(demo.python("-m", __name__, door, *languages))]


class Crawl:
    def __init__(self, door):
        self.door = door
        self.clients = {name: _client(name) for name in USERS[door]}
        self.routes = [(name, arguments) for name, arguments in _routes() if self._wanted(name)]
        self.waiting = deque((name, reverse(name)) for name, arguments in self.routes if not arguments)
        self.seen = {name for name, _path in self.waiting}

    def pages(self, language):
        yield from self._drain(language)
        if self.door == "admin":
            self._add_unlinked_records()
            yield from self._drain(language)

    def open(self, route, path, user, language):
        """The page, and its document if it has one."""
        response = self.clients[user].get(path, headers={"Accept-Language": language})
        if response.status_code != 200 or not response["Content-Type"].startswith("text/html"):
            return Page(route, path, user, response.status_code, None, []), None
        document = html.document_fromstring(response.getvalue().decode().strip() or "<p>")
        words = document.xpath("//text()[not(ancestor::script|ancestor::style|ancestor::pre|ancestor::code)]")
        words += document.xpath("//@title|//@placeholder|//@aria-label|//@alt")
        leftovers = [text.strip()[:120] for text in words if LEFTOVERS.search(text)]
        is_whole = b"<html" in response.getvalue()
        return Page(route, path, user, 200, document.get("lang", "") if is_whole else None, leftovers), document

    def _drain(self, language):
        while self.waiting:
            route, path, is_linked = (*self.waiting.popleft(), False)[:3]
            for user in self.clients:
                page, document = self.open(route, path, user, language)
                if page.status not in (302, 403, 404):
                    break
            # What is left out is a file, a fragment, a form's target, or an address that no page offers.
            if page.language is not None or page.status >= 500 or (is_linked and page.status in (403, 404)):
                yield page
            if document is not None:
                self._follow(path, document)

    def _follow(self, path, document):
        for link in document.xpath("//a/@href"):
            address = urlsplit(urljoin(path, link))
            with suppress(Resolver404):
                route = resolve(address.path.replace("%20", " ")).view_name
                if not address.scheme and route not in self.seen and self._wanted(route):
                    self.seen.add(route)
                    self.waiting.append((route, address.path + (address.query and f"?{address.query}"), True))

    def _add_unlinked_records(self):
        """Such as an action that the first record found does not offer. Django's own history pages are not in use."""
        request = RequestFactory().get("/")
        request.user = get_user_model().objects.get(username="operator")
        for route, arguments in self.routes:
            parts = route.removeprefix("admin:").split("_")
            if route not in self.seen and len(arguments) == 1 and len(parts) > 2 and parts[2] != "history":
                with suppress(LookupError, NoReverseMatch, admin.exceptions.NotRegistered):
                    record = admin.site.get_model_admin(apps.get_model(*parts[:2])).get_queryset(request).first()
                    if record is not None:
                        self.seen.add(route)
                        self.waiting.append((route, reverse(route, args=[record.pk])))

    def _wanted(self, route):
        return route.startswith(f"{self.door}:") and not NO_PAGES.search(route)


def _routes(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            yield from _routes(pattern.url_patterns, f"{pattern.namespace}:" if pattern.namespace else namespace)
        elif pattern.name:
            yield namespace + pattern.name, list(pattern.pattern.regex.groupindex)


def _client(username):
    client = Client(raise_request_exception=False, headers={"Host": "127.0.0.1"})
    if username:
        client.force_login(get_user_model().objects.get(username=username))
    return client


def main(door, first="en", *others):
    load_django()
    crawl = Crawl(door)
    found = list(crawl.pages(first))
    again = [crawl.open(page.route, page.path, page.user, language)[0] for language in others for page in found]
    json.dump(found + again, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
