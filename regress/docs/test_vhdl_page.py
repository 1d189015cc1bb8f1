"""docs/vhdl.md from top to bottom."""

from harness import ROOT
from harness.manual import follow
from harness.shell import copy_examples, write_script


def test_vhdl_page(tmp_path):
    printed = follow(ROOT / "docs/vhdl.md", copy_examples(tmp_path), "")
    assert "PASS" in printed and "All passed!" in printed


def test_its_first_bench_on_llvm(tmp_path):
    page = tmp_path / "page.md"
    page.write_text((ROOT / "docs/vhdl.md").read_text().partition("\n## ")[0])
    shell = copy_examples(tmp_path)
    write_script(tmp_path / "bin/ghdl", 'exec ghdl-llvm "$@"')
    shell.put_on_path(tmp_path / "bin")
    assert "elaborate tb" in follow(page, shell, "")
