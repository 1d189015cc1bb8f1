"""`norsim check` as a command: its arguments, its files, the grades and the view."""

import os
import pty
import re
import signal
import subprocess
import time

import pytest

from harness import NORSIM, NS, US, norsim
from replay.waves import PART, Wave, bit_by_bit, check, texts, verdict
from waveforms.dumps import ask_gtkwave

SHORT = Wave().read(1, 2).write(0, 0xF0, pulse=30 * NS)


BAD_USAGE = pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run.vcd", "no --part given"),
        (f"--part {PART}", "no recording given"),
        (f"--part {PART} run.vcd more.vcd", "it checks one recording"),
        (f"--part {PART} absent.vcd", "absent.vcd: cannot open"),
        (f"--part {PART} .", "cannot read"),
        ("--part MBM29F160 run.vcd", "[bad-part]"),
        (f"--part {PART} --set skew run.vcd", "--set needs one KEY=VALUE"),
        (f"--part {PART} --set skw=1ns run.vcd", "[bad-option]"),
        (f"--part {PART} --period 10 run.vcd", "--period needs a time or a rate"),
        (f"--part {PART} --period 0 run.vcd", "--period needs a time or a rate"),
        (f"--part {PART} --period 10ns run.vcd", "it has times of its own"),
        (f"--part {PART} --resolution 1,5GHz run.vcd", "--resolution needs a time or a rate"),
        (f"--part {PART} --resolution 5THz run.vcd", "--resolution needs a time or a rate"),
        (f"--part {PART} --set trace=./run.vcd run.vcd", "trace names the recording itself"),
        (f"--part {PART} --vcd run.vcd run.vcd", "--vcd names the recording itself"),
        (f"--part {PART} --gtkw a --set report=a run.vcd", "named for both"),
        (f"--part {PART} --gtkw absent/view run.vcd", "absent/view"),
    ],
)


@BAD_USAGE
def test_bad_usage(tmp_path, arguments, cause):
    (tmp_path / "run.vcd").write_text(SHORT.vcd())
    refused = norsim("check", *arguments.split(), cwd=tmp_path)
    assert refused.returncode == 2 and cause in refused.stderr, refused.output
    assert (tmp_path / "run.vcd").read_text() == SHORT.vcd()


def leave_passing_report(folder, name="r.json"):
    check(folder, Wave().read(1, 2), "--set", f"report={name}").check()
    norsim("report", name, cwd=folder).check()


@BAD_USAGE
def test_a_check_that_cannot_start_leaves_no_passing_report(tmp_path, arguments, cause):
    leave_passing_report(tmp_path, "a")
    refused = norsim("check", *arguments.split(), "--set=REPORT=a", cwd=tmp_path)
    assert cause in refused.stderr
    assert norsim("report", "a", cwd=tmp_path).returncode != 0


@pytest.mark.parametrize(
    ("victim", "arguments"),
    [
        ("r.json", "./r.json"),
        ("r.json", "--unknown r.json"),
        ("r.json", "--set image=r.json absent.vcd"),
        ("run.vcd", "--unknown run.vcd"),
        ("run.vcd", ""),
    ],
)
def test_a_check_that_cannot_start_empties_no_input(tmp_path, victim, arguments):
    leave_passing_report(tmp_path)
    before = (tmp_path / victim).read_text()
    words = f"--part {PART} --set report={victim} {arguments}".split()
    assert norsim("check", *words, cwd=tmp_path).returncode == 2
    assert (tmp_path / victim).read_text() == before


def start_check(folder, recording, *arguments, **options):
    """Returns once the check is under way, since the pipe cannot hold all that is written to it."""
    files = "report=r.json", "state=s.state", "dump=d.bin"
    command = [NORSIM, "check", "--part", PART, "--vcd", "out.vcd", *arguments]
    command += [f"--set={file}" for file in files]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    child = subprocess.Popen([*command, "-"], cwd=folder, text=True, **pipes, **options)
    child.stdin.write(recording + "$comment" + " filler\n" * 200_000 + "$end\n")
    child.stdin.flush()
    return child


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_a_check_that_waits_for_its_input(tmp_path, number):
    default = {"preexec_fn": lambda: signal.signal(number, signal.SIG_DFL)}
    with start_check(tmp_path, Wave().read(1, 2).vcd(), "--gtkw", "view", **default) as child:
        child.send_signal(number)
        assert child.wait(timeout=60) == -number
        assert f"[cut-short] {number.name} ended" in child.stdout.read()
    assert os.listdir(tmp_path) == ["r.json"]
    assert norsim("report", "r.json", cwd=tmp_path).returncode == 1


def test_a_check_under_nohup_goes_on(tmp_path):
    ignore = {"preexec_fn": lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)}
    with start_check(tmp_path, Wave().read(1, 2).vcd(), **ignore) as child:
        child.send_signal(signal.SIGHUP)
        child.communicate(f"#{9 * US}\n")
    assert child.returncode == 0 and (tmp_path / "out.vcd").exists()


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGPIPE])
def test_a_check_whose_output_is_not_read_leaves_nothing(tmp_path, number):
    wave = Wave()
    for _ in range(2000):
        wave.write(0, 0xF0, pulse=30 * NS)
    (tmp_path / "run.vcd").write_text(wave.vcd())
    options = f"--part {PART} --set message_limit=2000 --set report=r.json --vcd out.vcd run.vcd"
    command = [NORSIM, "check", *options.split()]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        if number == signal.SIGPIPE:
            child.stdout.close()
        else:
            child.send_signal(number)
        assert child.wait(timeout=60) == -number
    assert sorted(os.listdir(tmp_path)) == ["r.json", "run.vcd"]
    assert "cut-short" in (tmp_path / "r.json").read_text()


@pytest.mark.parametrize("rate", ["100MHz", "100mhz", "100000 KHz", "0.1GHz", "1e8Hz"])
def test_a_rate_in_any_spelling(tmp_path, rate):
    assert "resolution of 10.000 ns" in check(tmp_path, SHORT, "--resolution", rate).stdout


def test_no_output_replaces_the_recording_on_standard_input(tmp_path):
    path = tmp_path / "run.vcd"
    path.write_text(SHORT.vcd())
    with path.open() as recording:
        command = [NORSIM, "check", "--part", PART, "--set", f"trace={path}", "-"]
        refused = subprocess.run(command, stdin=recording, capture_output=True, check=False)
    assert (refused.returncode, path.read_text()) == (2, SHORT.vcd())


@pytest.mark.parametrize(
    ("victim", "view"),
    [("own.part", "--vcd own.part"), ("a.bin", "--gtkw a.bin"), ("view.vcd", "--gtkw view")],
)
def test_the_view_replaces_no_file_of_the_chip(tmp_path, victim, view):
    files = {"own.part": f"name = OWN\nlike = {PART}\n", "a.bin": "kept", "view.vcd": "kept"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    options = "--set image=a.bin --set dump=view.vcd"
    checked = check(tmp_path, SHORT.csv(5 * NS), *f"{options} {view}".split(), part="own.part")
    assert checked.returncode == 2 and f"{victim}: it is named for both" in checked.stderr
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_strobes_that_are_active_high_or_stand_still_do_not_pass(tmp_path):
    inverted = [word for pin in ("CE_n", "OE_n", "WE_n") for word in ("--pin", f"{pin}=!{pin}")]
    for checked in (
        check(tmp_path, SHORT, *inverted),
        check(tmp_path, Wave(), "--pin", "CE_n=0", "--pin", "OE_n=0"),
    ):
        assert checked.returncode == 2 and "nothing was checked" in checked.stderr


def test_options_of_a_simulation(tmp_path):
    assert verdict(check(tmp_path, SHORT, "--set", "waive=tWP")) == (0, [])
    assert verdict(check(tmp_path, SHORT, "--set", "on_error=warn")) == (0, ["tWP"])
    assert "tCS" in check(tmp_path, SHORT, "--set", "skew=41ns").ids()
    twice = Wave().write(0, 0xF0, pulse=30 * NS).write(0, 0xF0, pulse=30 * NS)
    assert verdict(check(tmp_path, twice, "--set", "on_error=stop")) == (1, ["tWP"])


def test_the_report_goes_on_to_junit(tmp_path):
    check(tmp_path, SHORT, "--set", "report=my run.json")
    junit = norsim("report", "--format", "junit", "my run.json", cwd=tmp_path)
    assert junit.returncode == 1 and "WE# was low for 30.000 ns" in junit.stdout


def test_the_report_of_a_damaged_recording_does_not_pass(tmp_path):
    assert check(tmp_path, Wave().read(1, 2).vcd() + "?\n", "--set", "report=r").returncode == 2
    assert norsim("report", "r", cwd=tmp_path).returncode == 1


def test_grades(tmp_path):
    wave = Wave().read(1, 2, length=80 * NS).write(0, 0xF0, 40 * NS)

    def grades(*arguments, part=PART):
        checked = check(tmp_path, wave, "--grades", *arguments, part=part)
        return checked.returncode, re.findall(r"(?m)^MBM29F160(\S+) +(\w+) *(.*)$", checked.stdout)

    rows = [("TE70", "passes", ""), ("TE90", "fails", "tACC 1, tWP 1")]
    assert grades() == (0, rows)
    assert grades(part="MBM29F160TE90") == (1, rows)
    assert grades("--resolution", "12ns") == (0, [rows[0], ("TE90", "uncertain", "tACC, tWP")])


def test_each_grade_has_the_counts_of_a_check_of_its_own(tmp_path):
    """The recording is long enough for the other grades to drop their contents on the way."""
    wave = Wave()
    for address in range(25_000):
        wave.read(address, address & 0xFF, length=(60 + address % 5 * 25) * NS)
        if address % 1000 == 0:
            wave.programs(0x40000 + address, 0x5A).write(0, 0xF0, 42 * NS)
    vcd = wave.vcd()
    checked = check(tmp_path, vcd, "--grades", part="Am29F040B-90")
    rows = re.findall(r"(?m)^(Am29F040B-\d+) +\w+ *(.*)$", checked.stdout)
    assert [name[10:] for name, _ in rows] == ["55", "70", "90", "120", "150"]
    for name, limits in rows:
        summary = check(tmp_path, vcd, part=name).stdout.splitlines()[-1]
        assert set(re.findall(r"t[A-Z]+ \d+", limits)) == set(re.findall(r"t[A-Z]+ \d+", summary))
    assert "tWP 25" in rows[-1][1]


def test_grades_are_judged_past_a_stop(tmp_path):
    wave = Wave().read(1, 2).read(1, 3).write(0, 0xF0, 40 * NS).write(0, 0x77)
    checked = check(tmp_path, wave, "--grades", "--set", "on_error=stop")
    assert verdict(checked) == (1, ["read-mismatch"])
    assert re.search(r"TE90 +fails +tWP 1", checked.stdout)


def test_grades_of_a_part_file(tmp_path):
    (tmp_path / "own.part").write_text(f"name = OWN-70\nlike = {PART}\ntWP = 30 ns\n")
    checked = check(tmp_path, SHORT, "--grades", part="own.part")
    assert re.findall(r"(?m)^(\S+) +(passes|fails)", checked.stdout) == [("OWN-70", "passes")]


def test_a_save_file_for_the_recording(tmp_path):
    check(tmp_path, SHORT, "--gtkw", "view.gtkw")
    lines = (tmp_path / "view.gtkw").read_text().splitlines()
    assert f'[dumpfile] "{tmp_path}/run.vcd"' in lines
    assert [line.split()[2] for line in lines if line[0] == "*"] == [str(SHORT.write_end)]
    assert any(line.startswith("[markername] AtWP: WE# was low") for line in lines)
    assert [line for line in lines if line[0].isalpha()] == [
        "tb.CE_n",
        "tb.OE_n",
        "tb.WE_n",
        "tb.A[19:0]",
        "tb.DQ[15:0]",
    ]


def test_errors_get_the_26_markers_before_warnings_do(tmp_path):
    wave = Wave().write(0, 0xF0).read(1, 2)
    for _ in range(30):
        wave.unlock().write(0, 0x77)
    wave.write(0, 0xF0, pulse=30 * NS)
    check(tmp_path, wave, "--set", "message_limit=30", "--gtkw", "view.gtkw")
    names = re.findall(r"\[markername\] .([\w-]+)", (tmp_path / "view.gtkw").read_text())
    assert names == ["tWP"] + ["bad-sequence"] * 25


@pytest.mark.parametrize("form", ["{} [{}]", "{}{}"])
def test_gtkwave_shows_a_bus_that_was_recorded_line_by_line(tmp_path, form):
    check(tmp_path, bit_by_bit(SHORT.vcd(), form), "--gtkw", "view.gtkw")
    shown = ask_gtkwave(tmp_path / "run.vcd", tmp_path / "view.gtkw", SHORT.write_end)
    assert (shown.pop("traces"), shown["marker A"]) == (["5"], [str(SHORT.write_end)])
    assert [values for name, values in shown.items() if name.startswith("DQ")] == [["00F0"]]


def test_a_capture_becomes_a_waveform_with_labels(tmp_path):
    first = check(tmp_path, SHORT.csv(5 * NS), "--gtkw", "view.gtkw", name="run.csv")
    assert f'[dumpfile] "{tmp_path}/view.gtkw.vcd"' in (tmp_path / "view.gtkw").read_text()
    vcd = (tmp_path / "view.gtkw.vcd").read_text()
    step = vcd.split(f"#{SHORT.write_end}\n")[1].split("#")[0]
    labels = [int(bits, 2).to_bytes(32).strip(b"\0") for bits in re.findall(r"b(\d{24,})", step)]
    assert labels == [b"reset", b"tWP #1"]
    shown = ask_gtkwave(tmp_path / "view.gtkw.vcd", tmp_path / "view.gtkw", SHORT.write_end)
    assert (shown["traces"], shown["violation[255:0]"]) == (["8"], ["tWP #1"])
    assert texts(check(tmp_path, vcd), "tWP") == texts(first, "tWP") != []


def test_progress_shows_on_a_terminal_only(tmp_path):
    head, tail = Wave().read(1, 2).vcd(), "$comment" + " filler\n" * 40_000 + "$end\n"
    for has_terminal in True, False:
        ours, theirs = pty.openpty() if has_terminal else os.pipe()
        command = [NORSIM, "check", "--part", PART, "-"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": theirs}
        with subprocess.Popen(command, text=True, **pipes) as child:
            child.stdin.write(head + tail)
            child.stdin.flush()
            time.sleep(0.3)
            child.communicate(f"{tail}#{9 * US}\n")
        os.write(theirs, b"end")
        shown = os.read(ours, 4096)
        assert bool(re.search(rb"MiB read.*\r\033\[K", shown)) == has_terminal
        os.close(ours)
        os.close(theirs)
