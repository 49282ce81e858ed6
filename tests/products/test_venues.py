from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from common.errors import BadInput
from products import venues


@pytest.mark.parametrize(
    ("right", "wrong", "named"),
    [
        ("ends_early", "ends_erly", r"unknown field `ends_erly`.*products\[4\]"),
        ("closes = 18:00:00", "", "missing required field `closes`"),
        ("closes = 18:00:00", "closes = 09:00:00", "`closes` must be in order"),
        ('"XECB"', '"NOWHERE"', "`holidays`"),
        ('tenor = "bom"', 'tenor = "fortnight"', "`tenor`"),
        ('tick = "0.01"', 'tick = "0"', "`tick`"),
        ("Q{q}", "Q{quarter}", "placeholder {quarter}"),
        ('family = "TTF"', 'family = "NBP"', "unknown family NBP"),
        ('segment = "futures"', 'segment = "options"', "unknown segment options"),
        ("GMAES {yy}", "GMES {yy}", "more than once"),
        ("Q{q}", "Q", "`code` GQES {yy}Q does not tell one quarter from another"),
        ("Q{q}", "Q{week}", "{week} and {week_yy} go together"),
        ('into = ["month", ', "into = [", "`cascade.into` does not cover a quarter"),
        ('into = ["month", "month", "month"]', 'into = ["quarter"]', "`cascade.into` must name at least two"),
        ('into = ["month", ', 'into = ["moon", ', "`into` takes only"),
        ('"month"] }', '"month"], price = "mean" }', r"products\[4\].cascade.price"),
        ('key = "pvb-quarter"', 'key = "pvb-quarter"\nplace = "AVB"', "`cascade` of pvb-quarter needs a month product"),
        ("max_quantity = 20_000", "max_quantity = 5\nmin_quantity = 6", "`max_quantity` is below"),
        ("[calendar]", "[calendar", "line 5"),
    ],
)
def test_a_wrong_venue_file_is_refused_naming_the_key(tmp_path, right, wrong, named):
    text = Path(venues.__file__).with_name("mibgas.toml").read_text()
    path = tmp_path / "example.toml"
    path.write_text(text.replace(right, wrong, 1))
    with pytest.raises(ImproperlyConfigured, match=f"example.toml.*{named}"):
        venues.read_venue(path)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({}, "`code` gme belongs to gme.toml"),
        ({'code = "gme"': 'code = "working"'}, "`code` working belongs to the working calendar"),
        ({'code = "gme"': 'code = "copy"'}, "`segments.gme` belongs to gme.toml"),
        ({'"gme"': '"copy"', "segments.gme": "segments.copy"}, "series `code` MI .* belongs to gme.toml"),
    ],
)
def test_a_second_file_cannot_take_the_names_of_the_first(tmp_path, changes, named):
    original = Path(venues.__file__).with_name("gme.toml")
    text = original.read_text()
    for old, new in changes.items():
        text = text.replace(old, new)
    (copy := tmp_path / "copy.toml").write_text(text)
    with pytest.raises(ImproperlyConfigured, match=f"copy.toml is wrong: {named}"):
        venues.read_venues([original, copy])


def test_a_segment_leads_to_its_venue_and_families():
    assert venues.venue_of_segment("futures").code == "mibgas"
    assert venues.families_of("futures") == ["PVB", "TTF", "TVB", "LPI"]
    with pytest.raises(BadInput, match="Choose from: futures"):
        venues.families_of("options")
