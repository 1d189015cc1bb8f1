"""Help, the version, and mistakes on the command line."""

import re
import subprocess

import pytest

from harness import NORSIM, ROOT, norsim

COMMANDS = [
    "flags",
    "run",
    "parts",
    "describe",
    "wrapper",
    "options",
    "messages",
    "image",
    "cycles",
    "monitor",
    "check",
    "sweep",
    "report",
    "gtkw",
]


def test_help_lists_every_command():
    assert re.findall(r"^  (\w+)  ", norsim("--help").check().stdout, re.MULTILINE) == COMMANDS


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command):
    assert norsim(command, "--help").check().stdout.startswith(f"usage: norsim {command} ")


@pytest.mark.parametrize("command", [name for name in COMMANDS if name not in ("flags", "run")])
def test_the_help_has_exactly_the_flags_that_the_command_takes(command, tmp_path):
    sources = "".join(path.read_text() for path in (ROOT / "vpi/cli").rglob("*.c"))
    candidates = set(re.findall(r'{"([a-z-]+)", (?:no|required)_argument', sources))

    def is_taken(flag):
        ran = norsim(command, f"--{flag}", "?", "--", "./absent", cwd=tmp_path)
        return "unknown option" not in ran.stderr

    described = re.findall(r"^  --([a-z-]+)", norsim(command, "--help").stdout, re.MULTILINE)
    assert set(described) == set(filter(is_taken, candidates))


def test_the_version_is_the_headers():
    header = (ROOT / "vpi/include/norsim.h").read_text()
    version = re.search(r'NORSIM_VERSION "(.*)"', header)[1]
    assert norsim("--version").check().stdout == f"norsim {version}\n"


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("", "usage: norsim COMMAND"),
        ("part", "unknown command 'part'"),
        ("%s\x1b[2J", r"unknown command '%s\x1B[2J'"),
        ("parts SST extra", "unexpected argument 'extra'; see `norsim parts --help`"),
        ("options --json", "unknown option '--json'"),
        ("options --markdown=yes", "unknown option '--markdown=yes'"),
        ("messages -xy", "unknown option '-x'"),
        ("messages tXY", "no message has the id 'tXY'"),
        ("describe --keys Am29F040B-55", "--keys takes no other argument"),
        ("report --points a.json", "--points takes no other argument"),
        ("report", "no report given"),
        ("report a.json --format", "--format needs a value"),
        ("report --format xml a.json", "unknown format 'xml'; use table, json or junit"),
        ("flags", "name one simulator"),
        ("flags vcs", "unknown simulator 'vcs'; use iverilog, verilator, ghdl, env or prefix"),
        ("gtkw tb.flash --fst", "unknown option '--fst'"),
        ("gtkw", "no instance given"),
        ("gtkw tb.flash run.json", "files go after --dump or --report"),
        ("gtkw tb.flash --module dip28", "there is no module 'dip28'"),
    ],
)
def test_bad_usage_says_what_is_wrong(arguments, complaint):
    ended = norsim(*arguments.split())
    assert (ended.returncode, ended.stdout) == (2, "")
    assert complaint in ended.stderr


def test_lost_output_is_an_error():
    with open("/dev/full", "w") as full:
        ended = subprocess.run([NORSIM, "parts"], stdout=full, stderr=subprocess.PIPE, check=False)
    assert ended.returncode == 2
    assert b"cannot write the output: No space left on device" in ended.stderr


def test_the_options_of_a_bench_do_not_reach_the_command(tmp_path):
    arguments = "cycles", "MBM29F160TE70", "--clock", "50MHz"
    environment = {"NORSIM_OPTIONS": "tACC=500ns report=run.json"}
    ended = norsim(*arguments, env=environment, cwd=tmp_path).check()
    assert (ended.stdout, list(tmp_path.iterdir())) == (norsim(*arguments).stdout, [])
    assert "`norsim cycles` ignores NORSIM_OPTIONS; its options go in --set" in ended.stderr
