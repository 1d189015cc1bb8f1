"""`norsim describe --keys` and `norsim report --points`, against what parts and runs have."""

import json
import re

import pytest

from harness import norsim
from parts.described import part_names

ONE_READ = "Time [us],CE_n,OE_n,WE_n,A0\n0,1,1,1,0\n1000,0,0,1,0\n2000,1,1,1,0\n3000,1,1,1,0\n"
PARTS = [
    "SST39SF040-70",
    "SST39VF1601C-70",
    "MBM29BS12DH15",
    "JS28F064M29EWH",
    "MX29GL256FH-90",
    "S29JL064J70",
    "28F128J3D-75",
    "28F128P30T-65",
    "MT28GU256AAA1",
]


def settings_of(part):
    """Derived keys are printed as comments, and count too."""
    printed = norsim("describe", part).check().stdout
    pattern = r"^(?:# )?(\w+(?: \(.*?\))?)(?: as .*?| \w+h)? += (.*?) *(?:#.*)?$"
    settings = dict(re.findall(pattern, printed, re.MULTILINE))
    return {key: settings[key] for key in settings.keys() - {"name", "grades", "status_bits"}}


def holds(conditions, settings):
    def is_met(condition):
        key, _, value = condition.partition(" = ")
        return settings.get(key, "no") == value if value else settings.get(key, "none") != "none"

    return all(any(map(is_met, each.split(" or "))) for each in conditions.split(", ") if each)


def listed_keys():
    listing = re.sub(r"\n {5,}", " ", norsim("describe", "--keys").check().stdout)
    entries = re.findall(r"^(\w.*?) = .*\n((?:    .*\n)*)", listing, re.MULTILINE)
    return {key: dict(re.findall(r"(\w+): +(.*)", fields)) for key, fields in entries}


def test_every_key_of_a_built_in_part_is_listed_with_a_meaning():
    keys = listed_keys()
    assert {key for part in part_names() for key in settings_of(part)} <= keys.keys()
    assert [key for key, fields in keys.items() if "meaning" not in fields] == []
    assert "tAVQV" in keys["tACC"]["aliases"].split()
    assert keys["vpp_pin"]["needs"] == "command_set = intel, vpen_pin = no"
    assert keys["write_buffer"]["needs"].startswith("command_set = intel or buffer_program = yes")


@pytest.mark.parametrize("part", PARTS)
def test_a_report_has_the_points_whose_conditions_the_part_meets(part, tmp_path):
    (tmp_path / "read.csv").write_text(ONE_READ)
    norsim("check", "--part", part, "--set", "report=run.json", "read.csv", cwd=tmp_path).check()
    (instance,) = json.loads((tmp_path / "run.json").read_text())["instances"]
    reported = [f"{p['group']}:{p['name']}" for p in instance["coverage"] if p["group"] != "pins"]

    settings = settings_of(part)
    rows = [line.partition("  ") for line in norsim("report", "--points").stdout.splitlines()[1:]]
    listed = [point for point, _, conditions in rows if holds(conditions.strip(), settings)]
    assert listed and sorted(listed) == sorted(reported)
