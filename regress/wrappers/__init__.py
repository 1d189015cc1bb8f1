"""Tests of the Verilog modules and of the adapters between them and the model."""

import os
import zlib

from harness import ROOT, build_bench
from harness.benches import BENCHES

BFM = "testbenches/bfm/nor_bfm.v"


def datasheet_pins():
    """Maps each numbered module, without `norsim_`, to its ports and their signals, in order."""
    _, *paragraphs = (ROOT / "regress/wrappers/datasheet_pins.txt").read_text().split("\n\n")
    return {
        module: {
            f"{first[0]}{int(first[1:]) + offset}": signal
            for first, *signals in map(str.split, lines)
            for offset, signal in enumerate(signals)
        }
        for module, *lines in map(str.splitlines, paragraphs)
    }


def build(simulator, *sources, flags=(), **options):
    """Like build_bench, for sources in this folder."""
    flags = [f"-I{__path__[0]}", *flags]
    paths = [name if "/" in name else f"regress/wrappers/{name}" for name in sources]
    return build_bench(simulator, *paths, flags=flags, **options)


def keep_source(stem, text):
    """Writes a file that is named after its text, so that its build can be cached."""
    source = BENCHES / f"{stem}_{zlib.crc32(text.encode()):08x}.v"
    if not source.exists():
        BENCHES.mkdir(parents=True, exist_ok=True)
        draft = source.with_suffix(f".{os.getpid()}")
        draft.write_text(text)
        draft.replace(source)
    return str(source)


def assert_passed(run, *ids):
    """The bench's own checks held, and the model gave exactly these messages."""
    assert "PASS" in run.stdout.splitlines(), run.output
    assert run.ids() == list(ids), run.output
