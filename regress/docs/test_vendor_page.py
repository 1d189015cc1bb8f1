"""docs/vendor-models.md sends its readers to names that exist."""

import re

from harness import ROOT, build_bench, norsim
from harness.shell import doc_block

PAGE = "docs/vendor-models.md"
BENCH = """`timescale 1ns / 1ps
module tb;
    wire [19:0] A = 1;
    wire [15:0] DQ;
    tri0 CENeg, OENeg;
    tri1 WENeg, RESETNeg, BYTENeg, WPNeg, RY;
    {instance}
    initial #200 $display("read %h, ready %b", DQ, RY);
endmodule
"""


def test_the_names_in_the_tables():
    cells = re.findall(r"^\|.*?\|(.*?)\|", (ROOT / PAGE).read_text(), re.MULTILINE)
    ours = set(re.findall(r"`(\w+)`", "".join(cells)))
    known = [path.read_text() for path in (ROOT / "rtl-wrappers").glob("*.v*")]
    known.append(norsim("options").check().stdout)
    assert len(ours) > 10
    assert ours - set(re.findall(r"\w+", " ".join(known))) == set()


def test_the_instance(tmp_path):
    (tmp_path / "tb.v").write_text(BENCH.format(instance=doc_block(PAGE, "norsim_tsop48")))
    (tmp_path / "boot.mem").write_text("// vendor style\n@00001\nC0DE\n")
    ran = build_bench("icarus", tmp_path / "tb.v").run(cwd=tmp_path).check()
    assert "read c0de, ready 1" in ran.stdout
