"""An unknown name is offered the parts that are nearest in what matters."""

import re

import pytest

from harness import norsim
from parts.described import settings


def advice(name):
    result = norsim("describe", name)
    assert result.returncode == 2
    return result.stderr


@pytest.mark.parametrize(
    ("name", "hints"),
    [
        ("S29AL016D90T", "16 Mbit, 3 V, top boot"),
        ("MX29LV320EB-70", "32 Mbit, 3 V, bottom boot"),
        ("M29W800DT70N6", "8 Mbit, 3 V, top boot"),
        ("Am29F400BB-90", "4 Mbit, 5 V, bottom boot"),
        ("MX29F040C", "4 Mbit, x8, 5 V"),
        ("Am29LV065D", "64 Mbit, x8, 3 V"),
        ("SST39VF1601", "16 Mbit, 3 V"),
        ("S29GL01GP12TFI01", "1024 Mbit, 3 V"),
        ("S29GL256P90TFI01", "256 Mbit, 3 V"),
        ("W29GL064C", "64 Mbit, 3 V"),
        ("S29WS128J", "128 Mbit, 1.8 V"),
        ("TE28F256P30", "256 Mbit"),
        ("MX68GL1G0F", "1024 Mbit, 3 V"),
    ],
)
def test_what_a_name_shows(name, hints):
    commands = "Intel's" if "28F" in name else "AMD's"
    assert f"suggests ({hints}, {commands} commands)" in advice(name)


@pytest.mark.parametrize(
    ("name", "command_set"),
    [
        *((name, "amd") for name in ("MT28EW01GABA1HPC", "MT28FW512ABA", "JS28F064M29EWX99")),
        *(
            (name, "amd")
            for name in ("MX29GL128F", "MX68GL1G0F", "S70GL02GS", "AT49BV322D", "K8P3215UQB")
        ),
        *((name, "intel") for name in ("M58WR064FB", "M58LW064D", "M28W320FCB70", "AT49BV320D")),
        *((name, "intel") for name in ("RC48F4400P0VB00", "MT28F128J3RG", "LH28F320BJE")),
    ],
)
def test_every_part_offered_has_the_command_set_of_the_vendors_series(name, command_set):
    offered = re.search(r" are (.*), and `", advice(name))[1].split(", ")
    assert {settings(norsim("describe", each))["command_set"] for each in offered} == {command_set}


@pytest.mark.parametrize(
    ("name", "supply", "first_sectors"),
    [("S29AL016D90T", "3 V", "31 x 64 KiB"), ("MX29F160CB-70", "5 V", "1 x 16 KiB")],
)
def test_the_lines_offered_make_a_part_of_that_kind(describe, name, supply, first_sectors):
    lines = re.findall(r"`(\w+ = [^`]+)`", advice(name))
    found = settings(describe("\n".join(lines)))
    assert (found["name"], found["size"], found["bus"]) == (name, "2 MiB", "x8/x16")
    assert (found["supply"], found["sectors"].split(",")[0]) == (supply, first_sectors)


@pytest.mark.parametrize(
    ("name", "nearest"),
    [("SST39VF040", "SST39SF040"), ("SST39VF1601", "SST39VF1601C"), ("Am29F010B", "Am29F040B")],
)
def test_the_series_counts_for_more_than_supply_bus_or_size(name, nearest):
    assert f"`like = {nearest}" in advice(name)


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("JS28F256P30T95", "28F256P30T-100"),
        ("PC28F128P30B85", "28F128P30B-75"),
        ("28F256P30", "28F256P30"),
        ("P30", "28F640P30"),
        ("g18", "MT28GU"),
        ("PC28F00AP30TF", "28F256P30T"),
        ("PC28F00AG18", "MT28GU01G"),
        ("PC28F00AM29EWT", "PC28F00AM29EWH"),
        ("PC28F512P30TF", "28F256P30T"),
        ("JS28F256P33BF", "28F256P30B"),
        ("TE28F640W18BD60", "28F640P30B-65"),
        ("PC28F128G18FE", "MT28GU256AAA1"),
        ("PC28F512M18", "MT28GU512AAA1"),
        ("MT28GU02GAAA1EGC", "MT28GU01GAAA1"),
        ("JS28F128J3F75", "28F128J3D-75"),
        ("M58LW064D", "28F640J3D-75"),
        ("M58WR064FB", "28F640P30B"),
        ("28F256J3A", "28F256J3D-95"),
    ],
)
def test_an_intel_name_is_offered_a_part_that_locks_and_programs_like_it(name, nearest):
    assert f"`like = {nearest}" in advice(name)


@pytest.mark.parametrize(
    ("name", "nearest"),
    [
        ("S29JL032J", "S29JL064J"),
        ("MX29LV320EB-70", "MX29LV640EB"),
        ("MT28EW512ABA", "JS28F512M29EW"),
    ],
)
def test_the_kind_of_chip_counts_for_more_than_its_size(name, nearest):
    assert f"`like = {nearest}" in advice(name)


def test_every_part_offered_has_the_supply_and_bus_of_the_name():
    offered = re.search(r" are (.*), and `", advice("S29AL016D90T"))[1].split(", ")
    kinds = [settings(norsim("describe", name)) for name in offered]
    assert [(kind["supply"], kind["bus"]) for kind in kinds] == [("3 V", "x8/x16")] * 4


def test_a_part_file_without_its_extension_is_told_the_rule():
    assert "a part file's name ends in .part" in advice("chips/board.txt")
