import json
import sys
from argparse import ArgumentParser
from dataclasses import asdict
from datetime import datetime
from pathlib import Path
from typing import Any

from common import commands
from invoicing.signing.register import read_roots
from invoicing.verification.integrity import MAX_BYTES
from invoicing.verification.verify import verify


class Command(commands.Command):
    help = "Check a signed invoice's origin, integrity and revocation. Prints JSON, and exits 1 if a check fails."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a signed Facturae file")
        parser.add_argument("--trust", type=Path, metavar="CA.pem", help="trust these authorities, and no others")

    def handle(self, *args: Any, file: Path, trust: Path | None, **options: Any) -> None:
        with file.open("rb") as opened:
            content = opened.read(MAX_BYTES + 1)
        verdict = verify(content, read_roots(trust) if trust else None)
        self.stdout.write(json.dumps(asdict(verdict), indent=2, ensure_ascii=False, default=datetime.isoformat))
        if not verdict.holds:
            sys.exit(1)
