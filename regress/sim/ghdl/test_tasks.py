"""Handles find their instance in any scope, and a bad call or generic fails the run."""

import pytest

from harness import build_vhdl

PATHS = ["banks(0).inner.rom", "banks(1).inner.rom", "bound", "\\odd:name\\", "cycles"]


def bench(backend):
    return build_vhdl(backend, "regress/sim/ghdl/tasks_tb.vhd")


def test_every_instance_is_found_and_named_by_its_path(backend):
    run = bench(backend).run().check()
    assert "PASS" in run.stdout and run.ids("error", "fatal") == []
    named = [message.instance for message in run.messages if message.id == "summary"]
    assert sorted(named) == sorted(f"tb.{path}" for path in PATHS)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        ("no-match", 'norsim_find("om") matches no instance; there are tb.banks(0).inner.rom, '),
        ("two-match", "matches more than one instance"),
        ("two-match", 'tb.bound with NAME "boot"'),
        ("unmade", "a handle that norsim_find has not made"),
        ("wide", "poke8 was given 12 bits"),
        ("wider", "check16 was given 40 bits"),
        ("unknown", "an argument of poke8 has X or Z bits"),
        ("long", "the text given to set is longer than 1023"),
        ("id", "tXY"),
    ],
)
def test_a_bad_call_stops_the_run(mistake, words):
    run = bench("ghdl-llvm").run(f"-gMISTAKE={mistake}")
    assert (run.returncode, run.ids()) == (1, ["bad-argument"]), run.output
    assert words in run.stdout and "PASS" not in run.stdout


def test_the_scoreboard_takes_unknown_bits():
    run = bench("ghdl-llvm").run("-gMISTAKE=mismatch")
    assert (run.returncode, run.ids("error")) == (1, ["data-mismatch"]), run.output


@pytest.mark.parametrize(
    ("generic", "message_id"), [("PERIOD_PS=0", "bad-argument"), ("DATA_BITS=32", "bad-part")]
)
def test_a_bad_generic_is_refused(generic, message_id):
    run = bench("ghdl-mcode").run(f"-g{generic}")
    assert (run.returncode, run.ids()) == (1, [message_id]), run.output


def test_a_handle_in_a_design_whose_component_is_unbound_fails_the_run(tmp_path):
    """GHDL only warns of the component, and would pass a bench that has no flash."""
    source = tmp_path / "unbound.vhd"
    source.write_text("""
        library norsim;
        use norsim.norsim_pkg.all;
        entity tb is end;
        architecture bench of tb is
            component norsim_flash end component;
        begin
            flash : norsim_flash;
            assert errors(norsim_find("flash")) = 0;
        end;""")
    run = build_vhdl("ghdl-mcode", source).run()
    assert (run.returncode, run.ids()) == (1, ["bad-argument"]) and "there is none" in run.stdout
