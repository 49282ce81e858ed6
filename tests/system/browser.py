"""Pages in Chromium that are watched for console errors and for requests to other hosts."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

DESKTOP = {"width": 1360, "height": 900}


@contextmanager
def launched(program):
    with sync_playwright() as playwright:
        expect.set_options(timeout=30_000)
        offline = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=program, args=offline)


class Visits:
    """Each visit is one person's browser. Leaving the `with` block fails if any of them met a fault."""

    def __init__(self, browser):
        self.browser = browser
        self.contexts = []
        self.faults = []
        self.expected = []

    def __enter__(self):
        return self

    def __exit__(self, error_type, *error):
        for context in self.contexts:
            context.close()
        if error_type is None:
            assert [fault for fault in self.faults if not any(re.search(each, fault) for each in self.expected)] == []

    def __call__(self, instance, user=None, path="/", **options):
        """A page at `path`. `user` is a demo username, or has `username` and `password`; `options` are Playwright's."""
        context = self.browser.new_context(base_url=instance.url, **{"viewport": DESKTOP, "locale": "en", **options})
        self.contexts.append(context)
        self._watch(context, instance.url)
        page = context.new_page()
        if user is None:
            page.goto(path)
        else:
            sign_in(page, instance.user(user) if isinstance(user, str) else user, path)
        return page

    def allow(self, pattern):
        """Chromium logs each refused request as an error: `visit.allow("status of 422")`."""
        self.expected.append(pattern)

    def _watch(self, context, url):
        def note(message):
            if message.type == "error":
                self.faults.append(f"{message.text} ({message.location['url']})")

        def stop(route):
            self.faults.append(f"a request to another host: {route.request.url}")
            route.abort()

        context.on("console", note)
        context.on("weberror", lambda error: self.faults.append(str(error.error)))
        context.route(re.compile(rf"^(?!{re.escape(url)}/|blob:|data:)"), stop)


def sign_in(page, user, path):
    door = "/admin/" if path.startswith("/admin/") else "/portal/"
    page.goto(path if path.startswith(door) else f"{door}login/?next={path}")
    page.fill("[name=username]", user["username"])
    page.fill("[name=password]", user["password"])
    with page.expect_navigation():
        page.keyboard.press("Enter")
