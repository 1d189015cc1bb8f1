"""The recipe for a new check in docs/architecture.md, followed in a copy of the sources."""

import re

from harness.manual import doc_blocks
from harness.shell import Shell, unpack_sources

PART = "like = MBM29F160TE70\ntWHRD = 300 ns\n"
# A write ends at 400 ns, and its holds are over long before the read begins.
RECORDING = """Time [ns],CE_n,OE_n,WE_n
0,1,1,1
200,0,1,1
300,0,1,0
400,0,1,1
450,1,1,1
{read_ns},0,0,1
1000,1,1,1
1100,1,1,1
"""
PROGRAM = """#include <norsim.h>
int main(void)
{
    norsim_device *flash = norsim_open(&(norsim_config){.part = "new.part"});
    norsim_write(flash, 0, 0xF0);
    norsim_read(flash, 0);
    return !norsim_finish(flash, norsim_now(flash));
}
"""


def test_a_new_check_is_one_row_and_one_call(tmp_path):
    top = unpack_sources(tmp_path)
    row, call = doc_blocks("architecture.md", "c")
    table, write = top / "vpi/base/timing_table.h", top / "vpi/bus/write.c"
    table.write_text(table.read_text() + row)
    text, count = re.subn(r"void check_next_read\(.*\n\{\n", rf"\g<0>{call}", write.read_text())
    assert count == 1
    write.write_text(text)
    (top / "new.part").write_text(PART)
    (top / "main.c").write_text(PROGRAM)
    shell = Shell(top).use(top / "build")
    shell("make -s build/bin/norsim build/lib/libnorsim.a")

    def check(read_ns, flags=""):
        (top / "bus.csv").write_text(RECORDING.format(read_ns=read_ns))
        return shell.attempt(f"norsim check --part new.part --resolution 0 {flags} bus.csv")

    early = check(699)
    assert early.returncode == 1
    assert "[tWHRD] the read began 299.000 ns after the write pulse ended;" in early.stdout
    assert check(700).returncode == 0
    assert check(700, "--set skew=1ns").returncode == 1
    assert check(699, "--set tWHRD=299ns").returncode == 0
    assert "add an idle cycle after a write" in shell("norsim messages tWHRD").stdout
    plan = shell("norsim cycles new.part --clock 100MHz").stdout
    assert re.search(r"write to read +\d+ +tWHRD 300", plan)
    shell("cc -Ivpi/include main.c build/lib/libnorsim.a && ./a.out")
