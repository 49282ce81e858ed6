"""Uses an installed package, for `.ci/install`: `python -m tests.system.installed ENVIRONMENT FOLDER`."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path
from urllib.parse import urljoin

import requests

from examples.trading_client import Client
from tests.system.harness import ROOT, Instance
from tests.system.servers import wait_for

CONTRACT = "GMES 2702"
# The benchmarks' baselines are the extra `bench`, so only the command that loads them is imported.
IMPORT_EVERYTHING = """
import importlib, pkgutil
from django.conf import settings
for app in map(importlib.import_module, settings.OWN_APPS):
    for module in pkgutil.walk_packages(app.__path__, f"{app.__name__}."):
        importlib.import_module(module.name)
print(settings.ASSETS_DIR)
"""


class Installed(Instance):
    def __init__(self, environment, folder):
        super().__init__(folder)
        self.command = environment / "bin/mibgas"

    def spawn(self, *arguments, **streams):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        command = [self.command, *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.folder, env=self.environment, text=True, **streams)


def check_files(site_packages):
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    places = {name: name for name in wheel["packages"]} | wheel["force-include"]
    tracked = subprocess.check_output(["git", "ls-tree", "-r", "--name-only", "HEAD", *places], cwd=ROOT, text=True)
    paths = [line.split("/", 1) for line in tracked.splitlines()]
    missing = [(top, rest) for top, rest in paths if not (site_packages / places[top] / rest).exists()]
    assert paths and not missing, missing
    assert not (site_packages / "pytest").exists()


def check_pages(demo):
    browser = requests.Session()
    browser.trust_env = False

    def get(address, **options):
        response = browser.get(address, timeout=120, **options)
        assert response.status_code == 200, (address, response.status_code)
        return response

    def check_assets(page):
        assets = re.findall(r'(?:href|src)="(/static/[^"]+)"', page.text)
        assert any(".css" in each for each in assets), page.url
        for asset in assets:
            assert get(urljoin(page.url, asset)).content

    check_assets(get(f"{demo.url}/"))
    assert "Precios" in get(f"{demo.url}/", headers={"Accept-Language": "es"}).text
    for role, door in ("operator", "admin"), ("trader", "portal"):
        browser.cookies.clear()
        user, form = demo.users(role)[0], get(f"{demo.url}/{door}/")
        fields = {"username": user["username"], "password": user["password"]}
        page = browser.post(form.url, fields | {"csrfmiddlewaretoken": browser.cookies["csrftoken"]}, timeout=120)
        assert page.status_code == 200 and "login" not in page.url, page.url
        check_assets(page)


def check_trading(demo):
    seller, buyer = (Client(demo.url, user["token"]) for user in demo.users("trader")[:2])
    earlier = len(list(buyer.each("trades/", day="2026-11-03")))
    seller.place(CONTRACT, "sell", 40, "30.20", confirm=True)
    assert buyer.place(CONTRACT, "buy", 40, "30.25", confirm=True)["status"] == "filled"
    trades = [(each["quantity"], each["price"]) for each in buyer.each("trades/", day="2026-11-03")]
    assert trades == [(40, "30.20")] * (earlier + 1), trades


def check_invoice(demo):
    token = demo.users("trader")[0]["token"]
    invoice = next(Client(demo.url, token).each("invoices/"))
    status, pdf = demo.request("GET", f"/api/v1/invoices/{invoice['id']}/pdf/", token=token)
    assert status == 200
    assert invoice["number"] in subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()


def main(environment, folder):
    [site_packages] = environment.glob("lib/python*/site-packages")
    check_files(site_packages)
    with Installed(environment, folder) as demo:
        assert Path(demo.evaluate(IMPORT_EVERYTHING)) == (site_packages / "mibgas_site").resolve()
        is_first = not (demo.data_dir / "demo-access.json").exists()
        demo.launch("demo", "--quiet", "--at", "2026-11-03 10:00", *([] if is_first else ["--only", "web"]))
        wait_for(lambda: demo.url in demo.output or demo.process.poll() is not None, "the demo", seconds=900)
        demo.wait_until_healthy()
        check_pages(demo)
        check_trading(demo)
        check_invoice(demo)
        if is_first:
            demo.wait_for_workers()
        # It lays out a PDF, which a demo that is carried on has not had to do. A demo is not fit to go live, hence 1.
        assert re.search(r"^ok +PDFs", demo.run("doctor", status=1).stdout, re.MULTILINE)
        assert "Traceback" not in demo.log


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
