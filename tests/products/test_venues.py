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
        ("[calendar]", "[calendar", "line 5"),
    ],
)
def test_a_wrong_venue_file_is_refused_naming_the_key(tmp_path, right, wrong, named):
    text = Path(venues.__file__).with_name("mibgas.toml").read_text()
    path = tmp_path / "example.toml"
    path.write_text(text.replace(right, wrong, 1))
    with pytest.raises(ImproperlyConfigured, match=f"example.toml.*{named}"):
        venues.read_venue(path)


def test_a_segment_leads_to_its_venue_and_families():
    assert venues.venue_of_segment("futures").code == "mibgas"
    assert venues.families_of("futures") == ["PVB", "TTF", "TVB", "LPI"]
    with pytest.raises(BadInput, match="Choose from: futures"):
        venues.families_of("options")
