"""`norsim describe --inherited` lists what came through `like`, and from which part."""

import re

import pytest

from harness import norsim
from parts.described import settings

J3 = "28F128J3D-75"
SLOWER = f"like = {J3}\ntRC = 120 ns\ntACC = 120 ns\ntCE = 120 ns\ncfi 1Dh = 00 00\n"


@pytest.fixture
def inherited(describe, tmp_path):
    """The keys of the list, in its order, each with its value and its source."""

    def run_on(text, **other_files):
        describe(text, **other_files).check()
        printed = norsim("describe", "--inherited", "my.part", cwd=tmp_path).check().stdout
        items = re.findall(r"^\[ \] (.+?) += (.+?) +# ([^:\n]+)", printed, re.MULTILINE)
        assert len(items) == printed.count("[ ]")
        return {key: (" ".join(value.split()), source) for key, value, source in items}

    return run_on


def test_it_lists_every_key_that_the_file_does_not_give(describe, inherited):
    unlisted = {key for key in settings(describe(SLOWER)) if "cfi " not in key} - set(
        inherited(SLOWER)
    )
    given = {"tRC", "tACC", "tCE"}
    assert unlisted == given | {"name", "chip", "size", "address_bits"}


def test_it_lists_features_that_are_off_and_limits_that_are_absent(inherited):
    listed = inherited(SLOWER)
    assert (listed["blank_check"], listed["tVCS"]) == (("no", J3), ("none", J3))


def test_it_lists_only_the_cfi_bytes_that_the_file_does_not_give(inherited):
    assert inherited(SLOWER)["cfi 1Bh"] == ("27 36", J3)


def test_a_value_that_has_followed_a_key_says_so(inherited):
    listed = inherited(SLOWER + "sectors = 64 x 128 KiB")
    assert listed["tWHQV"] == ("155 ns", "follows your keys")
    assert listed["cfi 27h"] == ("17", "follows your keys")


def test_each_value_names_the_nearest_part_that_gives_it(inherited):
    base = f"name = BASE\nlike = {J3}\ntWP = 60 ns\ntWPH = 35 ns\nreported_cfi 2Ah = 04"
    listed = inherited("like = base.part\nreported_cfi 27h = 19", base=base)
    sources = [listed[key][1] for key in ("tWP", "tWPH", "reported_cfi 2Ah", "tAVWH")]
    assert sources == ["BASE", "BASE", "BASE", J3]
    assert "reported_cfi 27h" not in listed


def test_the_order_is_that_of_a_datasheet(inherited):
    keys = list(inherited("like = S29GL128N10-01"))
    landmarks = ["bus", "sectors", "device_id", "status_erase", "tRC", "tWC", "sector_erase_time"]
    assert [key for key in keys if key in landmarks] == landmarks


def test_a_part_without_like_inherits_nothing():
    assert norsim("describe", "--inherited", J3).check().stdout.endswith("inherits nothing.\n")
