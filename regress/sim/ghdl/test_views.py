"""`norsim gtkw` on GHDL's dumps, as the real GTKWave shows them."""

import pytest

from harness import NS, US, Script, build_vhdl, norsim, play
from waveforms.dumps import ask_gtkwave, traces_of

FS_PER_PS = 1000


@pytest.mark.parametrize("kind", ["vcd", "fst"])
def test_a_violation_has_its_marker_and_its_label(kind, tmp_path):
    bench = build_vhdl("ghdl-mcode", "regress/sim/ghdl/endings_tb.vhd")
    dump, view = tmp_path / f"run.{kind}", tmp_path / "run.gtkw"
    bench.run("-gACTIVITY=short-pulse", f"--{kind}={dump}", "+norsim.report=r.json", cwd=tmp_path)
    made = norsim("gtkw", "flash", "--dump", dump, "--report", "r.json", cwd=tmp_path).check()
    assert "view of a norsim_tsop40\n" in made.stdout
    view.write_text(made.stdout)

    shown = ask_gtkwave(dump, view, 160 * NS * FS_PER_PS, 180 * NS * FS_PER_PS)
    assert shown["traces"] == [str(len(traces_of(made.stdout)))] == ["13"]
    assert shown["marker A"] == [str(170 * NS * FS_PER_PS)]
    assert (shown["we_n"], shown["dq[7:0]"]) == (["0", "1"], ["F0", "F0"])
    assert (shown["state[255:0]"][1], shown["violation[255:0]"][1]) == ("read", "tWP #1")


def test_wait_is_shown_under_its_vhdl_name(tmp_path):
    script = Script("MT28GU256AAA1", package="easybga64").wait(US)
    play(script, "ghdl-llvm", f"--vcd={tmp_path}/run.vcd")
    view = norsim("gtkw", "easybga64", "--dump", tmp_path / "run.vcd").check().stdout
    assert "view of a norsim_easybga64\n" in view
    assert {"player.g.easybga64.wait_o", "player.g.easybga64.a[25:0]"} <= set(traces_of(view))
