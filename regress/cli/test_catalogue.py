"""`norsim parts`, `options` and `messages`."""

import re

import pytest

from cli.samples import rows
from harness import ROOT, norsim
from harness.datasheets import ALL_PARTS


def markdown_rows(command):
    lines = norsim(command, "--markdown").check().stdout.splitlines()[2:]
    cells = [re.split(r"(?<!\\)\|", line)[1:-1] for line in lines]
    return [[cell.strip().replace("\\|", "|") for cell in row] for row in cells]


def unfolded(*arguments):
    return " ".join(norsim(*arguments).check().stdout.split())


def test_parts_lists_every_orderable_part():
    table = norsim("parts").check().stdout
    names = [line.split()[0] for line in table.splitlines()[1:]]
    assert sorted(names) == sorted({part.name for part in ALL_PARTS})
    assert rows(table, "M29F160BB55") == [
        ["ST", "5 V", "x8/x16", "16 Mbit", "35", "55 ns", "norsim_tsop48"]
    ]
    assert rows(table, "MBM29LV017-12") == [
        ["Fujitsu", "3 V", "x8", "16 Mbit", "32", "120 ns", "norsim_tsop40"]
    ]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("am29f0", r"Am29F0.*"),
        ("sf 040-7", r"SST39SF040-70"),
        ("NEC", r"uPD.*"),
        ("intel", r"28F.*"),
        ("\N{MICRO SIGN}PD", r"uPD.*"),
    ],
)
def test_a_filter_keeps_the_columns_and_only_its_parts(text, wanted):
    every = [line.split() for line in norsim("parts").check().stdout.splitlines()]
    kept = [line.split() for line in norsim("parts", text).check().stdout.splitlines()]
    assert kept == [every[0], *(row for row in every if re.fullmatch(wanted, row[0]))]
    assert len(kept) > 1


@pytest.mark.parametrize("text", ["W25Q", "A" * 100, "\x1b[2J"])
def test_a_filter_that_finds_nothing_fails(text):
    ran = norsim("parts", text)
    assert (ran.returncode, ran.stdout) == (2, "")
    assert "norsim describe" in ran.output and "\x1b" not in ran.output


def test_the_summary_has_one_line_for_each_family():
    table = norsim("parts", "--summary").check().stdout
    assert rows(table, "SST39SF0?0*") == [
        ["SST", "5 V", "x8", "1-4 Mbit", "55-70 ns", "6", "sst39sf040.part"]
    ]
    assert rows(table, "uPD29F160L*")[0][:5] == [
        *["NEC", "3 V, 2.4 V", "x8/x16", "16 Mbit", "90-150 ns"]
    ]
    lines = [line.split() for line in table.splitlines()[1:]]
    files = [path.name for path in (ROOT / "vpi/parts/builtin").iterdir()]
    assert sorted(line[-1] for line in lines) == sorted(files)
    assert sum(int(line[-2]) for line in lines) == len({part.name for part in ALL_PARTS})
    narrowed = norsim("parts", "--summary", "LV160DB").check().stdout.splitlines()
    assert [line.split()[0] for line in narrowed] == ["family", "Am29LV160DB*"]


def test_options_in_plain_text_say_what_the_table_does():
    plain = unfolded("options")
    for key, values, default, can_be_set, meaning in markdown_rows("options"):
        when = {"yes": "", "no": "; at the start only"}[can_be_set]
        assert f"{key.strip('`')}={values.strip('`')} (default: {default}{when}) {meaning}" in plain


def test_every_id_has_a_cause_of_its_own_and_a_fix():
    plain = unfolded("messages")
    table = markdown_rows("messages")
    for name, severity, cause, fix in table:
        assert f"{name.strip('`')} ({severity}) cause: {cause} fix: {fix}" in plain
        assert len(cause) > 10 and len(fix) > 10, name
    assert len({row[0] for row in table}) == len({row[2] for row in table}) == len(table)


@pytest.mark.parametrize("spelling", ["tWP", "twp"])
def test_one_id_is_explained_alone(spelling):
    lines = norsim("messages", spelling).check().stdout.splitlines()
    assert [line for line in lines if not line.startswith(" ")] == ["tWP  (error)"]


@pytest.mark.parametrize(
    ("symbol", "wanted"), [("tAVQV", "tACC"), ("tWLWH", "tWP"), ("TPU-WRITE", "tVCS")]
)
def test_a_datasheets_own_symbol_leads_to_its_id(symbol, wanted):
    assert unfolded("messages", symbol) == unfolded("messages", wanted)


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("tGHQZ", "tGHQZ is an output delay, and is not checked: OE# high to DQ floating"),
        ("sectors", "`norsim messages` lists them"),
    ],
)
def test_a_key_that_is_no_id_is_refused(name, ending):
    refused = norsim("messages", name)
    assert refused.returncode == 2 and refused.stderr.endswith(f"{ending}\n")


@pytest.mark.parametrize("command", ["options", "messages", "--help"])
def test_plain_text_fits_a_wide_terminal(command):
    assert max(map(len, norsim(command).check().stdout.splitlines())) <= 100
