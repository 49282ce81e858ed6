"""Writes tests/releases/X.Y/: a small instance, the API schema and the commands, which later releases must honour.

Run it once the release's migrations are final: `python scripts/store_release.py`. Never run it for a past release.
"""

import json
import os
import secrets
import sys
import tempfile
import tomllib
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import django

ROOT = Path(__file__).resolve().parents[1]
PRODUCT = "GMES 2702"


def main() -> None:
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    folder = ROOT / "tests" / "releases" / ".".join(version.split(".")[:2])
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as data_dir:
        _start_django(data_dir)
        _store_instance(folder / "instance.zip")
        _store_promises(folder)
    sys.stdout.write(f"Wrote {folder}\n")


def _start_django(data_dir: str) -> None:
    for name in [name for name in os.environ if name.startswith(("MIBGAS_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    # A key that is given is not written to the data folder, and so stays out of the stored instance.
    os.environ.update(MIBGAS_DATA_DIR=data_dir, MIBGAS_MODE="test", MIBGAS_SECRET_KEY=secrets.token_urlsafe(50))
    os.environ["DJANGO_SETTINGS_MODULE"] = "mibgas_site.settings"
    sys.path.insert(0, str(ROOT))
    django.setup()


def _store_instance(path: Path) -> None:
    from django.conf import settings
    from django.core.management import call_command

    from invoicing.signing import example_key
    from mibgas_site import database
    from mibgas_site.backup.making import back_up

    # The instance is built from the models, and a later release will read it by the migrations.
    call_command("makemigrations", check_changes=True, dry_run=True, verbosity=1)
    database.prepare(upgrade=False)
    _run_a_small_market()
    call_command("audit")
    (settings.SHARED_DIR / example_key.KEY_FILE).unlink()
    back_up(None, path)
    path.chmod(0o644)


def _run_a_small_market() -> None:
    """tests/releases/test_instances.py works out from the rules what must come of this."""
    from django.core.files.base import ContentFile
    from django.core.files.storage import default_storage

    from agents.access import actor_for
    from agents.admission import take_over
    from agents.users import add_user
    from clearing.end_of_day.run import clear_due
    from common import clock, clock_moves, documents
    from invoicing.monthly_run import issue_month
    from mibgas_site.demo import cast
    from trading import daily_prices, order_entry, sessions
    from trading.order_requests import OrderRequest

    def moment(text: str) -> datetime:
        return datetime.fromisoformat(text).replace(tzinfo=clock.MARKET_ZONE)

    def place(name: str, ref: str, side: str, quantity: int, price: str) -> None:
        order = OrderRequest(ref=ref, product=PRODUCT, side=side, quantity=quantity, price=Decimal(price))
        order_entry.place(actors[name], order)

    november, actors = date(2026, 11, 1), {}
    with clock.held_at(clock.at(november)):
        cast.set_example_fees(november)
        for name in "alder", "birch":
            agent = take_over(None, cast.VISITORS[name], [cast.SEGMENT], november)
            actors[name] = actor_for(add_user(None, agent, name, ["trader"]), agent)
        documents.store(None, ContentFile(b"%PDF-1.7 an example power", "power.pdf"))
        default_storage.save("examples/note.txt", ContentFile(b"an example file"))
    for day, quantity, price in ("2026-11-26", 100, "30.00"), ("2026-11-27", 50, "31.25"):
        with clock.held_at(moment(f"{day} 10:00")):
            place("alder", f"sale-{day}", "sell", quantity, price)
            place("birch", f"purchase-{day}", "buy", quantity, price)
        with clock.held_at(moment(f"{day} 23:00")):
            sessions.run_due_steps()
            daily_prices.publish_due()
            clear_due()
    with clock.held_at(moment("2026-12-02 10:00")):
        clear_due()
        issue_month(november)
        place("alder", "resting-sale", "sell", 70, "32.50")
        place("birch", "resting-purchase", "buy", 20, "29.00")
    clock_moves.start_at(moment("2026-12-02 10:01"))


def _store_promises(folder: Path) -> None:
    from tests.releases import promises

    for name, content in ("api-schema.json", promises.api_schema()), ("commands.json", promises.commands()):
        (folder / name).write_text(json.dumps(content, indent=1, sort_keys=True) + "\n")


if __name__ == "__main__":
    main()
