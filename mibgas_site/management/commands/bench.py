import json
from argparse import ArgumentParser
from typing import Any

from benchmarks import runner
from common import commands
from common.errors import BadInput

STANDARD_KEYS = {"ours", "baseline", "ratio", "unit", "target"}


class Command(commands.Command):
    help = "Run the benchmarks, each beside its baseline, on throwaway instances."
    prepares_database = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("names", metavar="NAME", nargs="*", help=f"of {', '.join(runner.names())}; default: all")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        known = runner.names()
        names = options["names"] or known
        BadInput.raise_if_any(
            f"There is no benchmark {name!r}. They are: {', '.join(known)}." for name in names if name not in known
        )
        results = {}
        for name in names:
            self.stderr.write(name, style_func=str)
            results[name] = runner.run(name)
            if not options["json"]:
                self.stdout.write(_line(name, results[name]))
        if options["json"]:
            self.stdout.write(json.dumps(results, indent=1))


def _line(name: str, result: dict[str, Any]) -> str:
    verdict = "met" if result["ratio"] >= result["target"] else "MISSED"
    notes = "".join(f"; {key} {value}" for key, value in result.items() if key not in STANDARD_KEYS)
    rates = f"{result['ours']:,.0f} against {result['baseline']:,.0f} {result['unit']}"
    return f"{name}: {rates}, ratio {result['ratio']:.2f} (target {result['target']}: {verdict}){notes}"
