"""Makes the README's picture of the trading screen.

    .venv/bin/python scripts/screenshot.py [--data FOLDER [--running]] [--out FILE]

It needs `chromium` on PATH. It builds a demo in a temporary folder, or starts the one in FOLDER, or with --running
uses that one as it runs. It sends three small orders as the demo's first trader, which stay in that demo.
"""

import argparse
import io
import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
LARGEST_BYTES = 250_000
BEST_ASK = "#sells tbody button >> nth=0"


def read_access(folder: Path) -> dict[str, Any]:
    return json.loads((folder / "demo-access.json").read_text())


def first_trader(folder: Path) -> dict[str, str]:
    return next(user for user in read_access(folder)["users"] if user["role"] == "trader")


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_demo(folder: Path) -> Iterator[str]:
    """Starts the demo, gives its address, and stops it afterwards."""
    port = free_port()
    # These would lead the demo to a database other than the folder's.
    environment = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
    command = [sys.executable, str(ROOT / "manage.py"), "demo", "--port", str(port)]
    with subprocess.Popen(
        command, env={**environment, "MIBGAS_DATA_DIR": str(folder)}, stdout=subprocess.PIPE, text=True
    ) as demo:
        try:
            url = f"http://127.0.0.1:{port}"
            # The demo prints its address once it answers.
            if not any(url in line for line in demo.stdout or ()):
                sys.exit("screenshot: the demo did not start; its reason is above.")
            yield url
        finally:
            demo.terminate()


def sign_in(page: Page, trader: dict[str, str]) -> None:
    page.goto("/portal/trading/")
    page.get_by_label("Username").fill(trader["username"])
    page.get_by_label("Password").fill(trader["password"])
    page.keyboard.press("Enter")


def send_order(page: Page, side: str, price_from: str, quantity: int) -> None:
    page.locator(price_from).click()
    page.locator(f"#ticket [name=side][value={side}]").check()
    page.fill("#quantity", str(quantity))
    with page.expect_response(lambda response: response.request.method == "POST") as answer:
        page.click("#send")
    if not answer.value.ok:
        sys.exit(f"screenshot: the demo refused an order: {answer.value.text()}")
    expect(page.locator("#send")).to_be_enabled()


def trade_a_little(page: Page) -> None:
    """Leaves something in every panel: a trade, an order on each side, and a ticket that is ready to send."""
    page.get_by_label("With prices").check()
    page.locator("#contracts [data-cell=product]", has_text="GMES").first.click()
    expect(page.locator("#book-title")).to_contain_text("GMES")
    page.get_by_label("Daily prices").check()
    send_order(page, "buy", BEST_ASK, 20)
    send_order(page, "buy", "#buys tbody button >> nth=1", 40)
    send_order(page, "sell", "#sells tbody button >> nth=2", 30)
    expect(page.locator("#open-orders tbody tr").nth(1)).to_be_visible()
    page.locator(BEST_ASK).click()
    page.mouse.move(0, 0)
    # Figures that have just changed are lit for a moment.
    page.wait_for_timeout(1500)


def photograph(chromium: str, url: str, trader: dict[str, str]) -> bytes:
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update", "--disable-lcd-text"]
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        page = browser.new_page(base_url=url, viewport={"width": 1440, "height": 860}, locale="en")
        page.set_default_timeout(60_000)
        expect.set_options(timeout=60_000)
        sign_in(page, trader)
        trade_a_little(page)
        return page.screenshot(animations="disabled")


def compress(picture: bytes) -> bytes:
    smaller = io.BytesIO()
    Image.open(io.BytesIO(picture)).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=2).save(
        smaller, "PNG", optimize=True
    )
    return smaller.getvalue()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="a demo's data folder")
    parser.add_argument("--running", action="store_true", help="that demo is running: do not start it")
    parser.add_argument("--out", type=Path, metavar="FILE", default=ROOT / "docs/images/trading-screen.png")
    options = parser.parse_args()
    if options.running and not (options.data and (options.data / "demo-access.json").exists()):
        parser.error("--running needs --data, with the folder that holds the demo's demo-access.json")
    chromium = shutil.which("chromium") or sys.exit("screenshot: there is no chromium on PATH.")

    with tempfile.TemporaryDirectory() as temporary:
        folder = (options.data or Path(temporary)).resolve()
        with nullcontext(read_access(folder)["url"]) if options.running else running_demo(folder) as url:
            try:
                picture = compress(photograph(chromium, url, first_trader(folder)))
            except BrowserError as error:
                sys.exit(f"screenshot: no trading screen with prices came up at {url}. {error.message}")
    if len(picture) > LARGEST_BYTES:
        sys.exit(f"screenshot: the picture has {len(picture):,} bytes, over {LARGEST_BYTES:,}, and was not saved.")
    options.out.parent.mkdir(parents=True, exist_ok=True)
    options.out.write_bytes(picture)
    sys.stdout.write(f"{options.out}: {len(picture):,} bytes\n")


if __name__ == "__main__":
    main()
