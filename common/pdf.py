"""HTML to PDF."""

from typing import Any

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common.errors import Refused


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    """Render a self-contained template. Nothing is fetched: images must be `data:` addresses."""
    try:
        # Late, because it loads the system's Pango and takes most of a second.
        import weasyprint
    except OSError as error:
        detail = _("PDFs need Pango. On Debian or Ubuntu: apt-get install libpango-1.0-0 libpangoft2-1.0-0")
        raise Refused("pango_missing", detail, status=503) from error
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols=["data"])
    return weasyprint.HTML(string=render_to_string(template, context), url_fetcher=fetcher).write_pdf()
