"""HTML to PDF: in this process, or in several others when there are many to make."""

import gc
import os
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, Self

from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common.errors import Refused

# More would only wait for the one process that feeds them.
MAX_PROCESSES = 4
_LENGTH_BYTES = 8


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    """Render a self-contained template. Nothing is fetched: images must be `data:` addresses."""
    return lay_out(render_to_string(template, context))


class PdfPool:
    """Lays pages out in child processes, which never touch the database and end when their parent does.

    Not `multiprocessing`: a worker of Celery's prefork pool may not use it, and its children outlive a killed parent.
    """

    def __init__(self) -> None:
        _weasyprint()
        self.size = min(os.cpu_count() or 1, MAX_PROCESSES)
        self._threads = ThreadPoolExecutor(self.size)
        self._children: dict[int, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._threads.shutdown(cancel_futures=True)
        for child in self._children.values():
            with suppress(BrokenPipeError), child:
                child.kill()

    def start(self, template: str, context: dict[str, Any]) -> Callable[[], bytes]:
        """As `render_pdf`, but returns at once. Call the result to wait for the PDF."""
        return self._threads.submit(self._ask_child, render_to_string(template, context)).result

    def _ask_child(self, html: str) -> bytes:
        thread = threading.get_ident()
        if thread not in self._children:
            command, root = [sys.executable, "-m", __name__], Path(__file__).resolve().parent.parent
            self._children[thread] = subprocess.Popen(command, cwd=root, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        child = self._children[thread]
        assert child.stdin and child.stdout
        try:
            _send(child.stdin, html.encode())
            pdf = _receive(child.stdout)
        except (BrokenPipeError, EOFError) as error:
            raise Refused("pdf_failed", _("A process that makes PDFs ended unexpectedly."), status=503) from error
        if not pdf:
            raise ValueError("The page could not be laid out.")
        return pdf


def _weasyprint() -> Any:
    try:
        # Late, because it loads the system's Pango and takes most of a second.
        import weasyprint
    except OSError as error:
        detail = _("PDFs need Pango. On Debian or Ubuntu: apt-get install libpango-1.0-0 libpangoft2-1.0-0")
        raise Refused("pango_missing", detail, status=503) from error
    return weasyprint


def lay_out(html: str, fonts: Any = None) -> bytes:
    weasyprint = _weasyprint()
    fetcher = weasyprint.urls.URLFetcher(allowed_protocols=["data"])
    return weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(font_config=fonts)


def _send(pipe: IO[bytes], content: bytes) -> None:
    pipe.write(len(content).to_bytes(_LENGTH_BYTES) + content)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes:
    head = pipe.read(_LENGTH_BYTES)
    content = pipe.read(length := int.from_bytes(head))
    if len(head) < _LENGTH_BYTES or len(content) < length:
        raise EOFError
    return content


def _serve_parent() -> None:
    """Answers each page with its PDF, or with nothing if it cannot be laid out."""
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt), open(os.dup(1), "wb") as answers:
        # Whatever a library prints must not get among the answers.
        os.dup2(2, 1)
        fonts = _weasyprint().text.fonts.FontConfiguration()
        # A page makes many short-lived objects: collecting less often saves a fifth of its time.
        gc.freeze()
        gc.set_threshold(50_000)
        while True:
            html = _receive(sys.stdin.buffer).decode()
            try:
                pdf = lay_out(html, fonts)
            except Exception:
                traceback.print_exc()
                pdf = b""
            _send(answers, pdf)


if __name__ == "__main__":
    _serve_parent()
