"""ADDRESS_BITS and DATA_BITS: parts up to 2 Gbit, and the refusal of a part that lacks pins."""

import pytest

from harness import build_bench, norsim

FILES = {
    "words.part": "like = MBM29F160TE70\nsectors = 2048 x 128 KiB\n",
    "bytes.part": "like = MBM29LV017-80\nsectors = 2048 x 128 KiB\n",
    "64mbit.part": "like = MBM29F160BE70\nsectors = 8 x 8 KiB, 127 x 64 KiB\n",
}
PARTS = {
    "wide": "words.part",
    "narrow": "bytes.part",
    "tsop48": "64mbit.part",
    "split": "words.part",
    "clocked": "words.part",
}


@pytest.fixture(params=["icarus", "verilator"])
def simulate(request, tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    bench = build_bench(request.param, "regress/wrappers/widths_tb.v")

    def with_parts(*plusargs, **parts):
        choices = [f"+norsim.{name}.part={part}" for name, part in (PARTS | parts).items()]
        return bench.run(*choices, *plusargs, cwd=tmp_path)

    return with_parts


def test_the_highest_address_pin_reaches_the_part(simulate, tmp_path):
    result = simulate("+norsim.wide.trace=trace.txt").check()
    reads = [line.split()[-1] for line in result.stdout.splitlines() if line.startswith("chip ")]
    assert reads == ["1234", "ffff", "34", "ff", *["1234", "ffff"] * 3]
    assert result.stdout.count("0 errors, 0 warnings") == len(PARTS)
    assert "7FFFFFF" in (tmp_path / "trace.txt").read_text()


@pytest.mark.parametrize("simulate", ["icarus"], indirect=True)
def test_a_view_takes_the_widths_from_the_dump(simulate, tmp_path):
    simulate("+vcd").check()
    expected = {
        "wide": {"A[26:0]", "DQ[15:0]", "WP_n", "RY_BY_n"},
        "narrow": {"A[27:0]", "DQ[7:0]", "RY_BY_n"},
        "tsop48": {"A[21:0]", "DQ[15:0]", "BYTE_n"},
        "split": {"A[26:0]", "dq_out[15:0]"},
        "clocked": {"A[26:0]", "clock"},
    }
    for name, signals in expected.items():
        view = norsim("gtkw", name, "--dump", "widths.vcd", cwd=tmp_path).check().stdout
        assert {f"tb.{name}.{signal}" for signal in signals} <= set(view.splitlines())


@pytest.mark.parametrize(
    ("instance", "part", "cause"),
    [
        ("tsop48", "words.part", "27 address pins, and this module 22; set .ADDRESS_BITS(27)"),
        ("wide", "bytes.part", "28 address pins, and this module 27"),
        ("split", "bytes.part", "28 address pins, and this module 27"),
        ("clocked", "bytes.part", "28 address pins, and this module 27"),
        ("narrow", "words.part", "set .DATA_BITS(16), also for byte mode"),
        ("wide", "MBM29BS12DH15", "needs AVD# and CLK, which norsim_flash lacks"),
    ],
)
def test_a_part_with_more_pins_than_its_module_is_refused(simulate, instance, part, cause):
    result = simulate(**{instance: part})
    assert result.returncode != 0
    assert cause in result.output
    assert "bad-part" in result.output
    assert "chip 0 reads" not in result.stdout


@pytest.mark.parametrize("bits", [33, 64])
def test_icarus_refuses_more_address_pins_than_it_can_read(bits):
    flags = [f"-Ptb.ADDRESS_BITS={bits}"]
    result = build_bench("icarus", "regress/wrappers/too_wide_tb.v", flags=flags).run()
    assert result.returncode != 0
    assert "[bad-part] ADDRESS_BITS can be 32 at most" in result.output
