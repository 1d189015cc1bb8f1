"""The views, filters and pictures in waveforms/, and the make targets that use them."""

import os
import re
import struct
from pathlib import Path

import pytest

from harness import BUILD, NS, ROOT, build_bench, norsim, run
from waveforms.dumps import ask_gtkwave, traces_of

WAVEFORMS = ROOT / "waveforms"
VIEW_PICTURES = sorted(set(WAVEFORMS.glob("*.png")) - {WAVEFORMS / "report-page.png"})


def make(*arguments, **options):
    """The product is taken as built: other tests are using it."""
    return run("make", f"BUILD={BUILD}", "PRODUCT=", "-o", "all", *arguments, cwd=ROOT, **options)


@pytest.fixture
def open_waves(tmp_path):
    """Returns the dump and the view that `make waves` gives to GTKWave."""
    (tmp_path / "gtkwave").write_text('#!/bin/sh\nprintf "opened %s\\n" "$@"\n')
    (tmp_path / "gtkwave").chmod(0o755)
    environment = {**os.environ, "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}

    def open_run(*arguments):
        made = make("run-waves", f"DEMO={tmp_path}", *arguments, env=environment).check()
        return map(Path, re.findall(r"^opened (.*)", made.stdout, re.MULTILINE))

    return open_run


@pytest.mark.parametrize(("name", "arguments"), [("wishbone", []), ("burst", ["RUN=burst"])])
def test_the_demos_dump_has_every_signal_of_its_view(open_waves, name, arguments):
    dump, view = open_waves(*arguments)
    traces = traces_of((WAVEFORMS / f"{name}.gtkw").read_text())
    assert traces_of(view.read_text()) == traces
    shown = ask_gtkwave(dump, view, 1000 * NS, cwd=ROOT)
    assert shown["traces"] == [str(len(traces))]
    assert (shown["state[4:0]"], shown["state[255:0]"]) == (["RESET"], ["reset"])
    assert shown.get("phase[2:0]", shown.get("phase[3:0]")) == ["IDLE"]


def test_the_margins_in_the_manual_are_those_of_the_demo(open_waves):
    dump, _ = open_waves()
    table = norsim("report", dump.with_name("wishbone-icarus.json")).check().stdout
    excerpt = re.search(r"  symbol .*?(?=```)", (ROOT / "docs/reports.md").read_text(), re.DOTALL)
    assert set(excerpt[0].splitlines()) <= set(table.splitlines())


def test_the_failing_run_opens_with_markers_and_a_wrong_signal_is_noticed(open_waves):
    dump, view = open_waves("RUN=too-short")
    log = dump.with_name("too-short-icarus.log").read_text()
    first_error_ps = int(re.search(r"error: .* @ (\d+)\.000 ns", log)[1]) * NS
    view.write_text(view.read_text().replace("flash.WE_n", "flash.WE"))
    glitch_filter_ps = 5 * NS
    shown = ask_gtkwave(dump, view, first_error_ps + glitch_filter_ps + NS, cwd=ROOT)
    assert (shown["marker A"], shown["violation[255:0]"]) == ([str(first_error_ps)], ["tWP #1"])
    assert shown["traces"] == [str(len(traces_of(view.read_text())) - 1)]


def test_every_view_is_tested():
    assert sorted(view.stem for view in WAVEFORMS.glob("*.gtkw")) == ["burst", "wishbone"]


def test_a_run_that_the_demo_lacks_is_refused():
    made = make("waves", "RUN=other")
    assert made.returncode != 0
    assert "RUN is wishbone, too-short or burst, not 'other'" in made.stderr


@pytest.mark.parametrize("path", sorted(WAVEFORMS.glob("*.txt")), ids=lambda path: path.name)
def test_a_filter_has_the_names_of_its_controller(path):
    title, *lines = path.read_text().splitlines()
    source = (ROOT / "testbenches/controllers" / title.split()[-1]).read_text()
    declaration = re.search(r"localparam \[\d:0\] (IDLE = [^;]*);", source)[1]
    assert lines == [f"{code} {name}" for name, code in re.findall(r"(\w+) = (\d+)", declaration)]


@pytest.mark.parametrize("name", ["twp-violation", "report-page"])
def test_make_pictures_takes_one_like_that_which_is_kept(name, tmp_path):
    make(
        "run-pictures", f"PICTURES={name}", f"SCENES={tmp_path}/s", f"PICTURE_FOLDER={tmp_path}"
    ).check()
    taken, kept = ((folder / f"{name}.png").read_bytes() for folder in (tmp_path, WAVEFORMS))
    assert struct.unpack(">II", taken[16:24]) == struct.unpack(">II", kept[16:24])
    assert 5000 < len(taken) < 50_000, "a blank screen takes less"


@pytest.mark.parametrize("picture", VIEW_PICTURES, ids=lambda path: path.stem)
def test_a_picture_has_a_scene_with_only_the_fault_that_it_claims(picture, tmp_path):
    sources = "waveforms/scenes/scenes_tb.v", "testbenches/bfm/nor_bfm.v"
    bench = build_bench("icarus", *sources, top="scenes_tb")
    played = bench.run(f"+scene={picture.stem}", cwd=tmp_path).check()
    assert played.ids() == (["tWP"] if picture.stem == "twp-violation" else [])
    assert f"](../waveforms/{picture.name})" in (ROOT / "docs/waveforms.md").read_text()
