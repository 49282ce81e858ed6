import io

import pytest
from django.core.management import CommandError, call_command

from reporting.remit import files
from reporting.remit.models import MarketPlace

FIRST_FILE = "20261103_REMITTable1_V3_EXAMPLE00.EU_001.xml"


def run(folder, day="2026-11-03"):
    out = io.StringIO()
    call_command("remit_report", "--date", day, "--out", str(folder), stdout=out, stderr=io.StringIO())
    return out.getvalue().split()


def test_a_big_day_is_split_without_parting_a_trade_and_a_rerun_replaces_it(written, ana, ben, tmp_path, monkeypatch):
    ana.place("S 10@30")
    ben.place("B 10@30")
    folder = tmp_path / "new" / "folder"
    with monkeypatch.context() as patch:
        patch.setattr(files, "RECORDS_PER_FILE", 5)
        assert [(file.orders, file.trades) for file in written().report.files] == [(4, 0), (0, 2)]
        assert len(run(folder)) == 2

    assert run(folder) == [str(folder / FIRST_FILE)]
    assert [file.read_bytes() for file in folder.iterdir()] == written().contents
    assert run(folder, "2026-11-02") == []


def test_bad_input_exits_2_and_records_held_back_exit_1(written, ana, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CommandError, match="File exists") as refusal:
        run(tmp_path / "file")
    assert refusal.value.returncode == 2
    with pytest.raises(CommandError, match="is not a date"):
        run(tmp_path, "2026-02-30")

    ana.place("S 10@30")
    MarketPlace.objects.all().delete()
    with pytest.raises(CommandError, match="held back for missing reference data: 1") as refusal:
        run(tmp_path)
    assert refusal.value.returncode == 1
