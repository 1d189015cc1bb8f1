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
# A second check, from an edge that the fast path keeps no deadline for.
PAUSE_ROW = (
    'TIMING(T_CEHI, "tCEHI", MINIMUM, CE_RISE, CE_FALL, NONE, "", .what = "CE# was high for")\n'
)
PAUSE_CALL = """if (nor_began(step, SIG_CE))
    nor_ac_check(reads->limits, nor_at(step, NULL), T_CEHI, step->time_ps - step->previous.ce_ps);
"""
READS = "Time [ns],CE_n,OE_n,WE_n\n" + "".join(
    f"{130 * n},1,1,1\n{130 * n + 30},0,0,1\n" for n in range(4)
)
PROGRAM = """#include <norsim.h>
int main(void)
{
    norsim_device *flash = norsim_open(&(norsim_config){.part = "new.part"});
    norsim_write(flash, 0, 0xF0);
    for (int i = 0; i < 3; i++)
        norsim_read(flash, 0);
    return !norsim_finish(flash, norsim_now(flash));
}
"""


def insert(call, function, path):
    text, count = re.subn(rf"void {function}\(.*\n\{{\n", rf"\g<0>{call}", path.read_text())
    assert count == 1
    path.write_text(text)


def test_a_new_check_is_one_row_and_one_call(tmp_path):
    top = unpack_sources(tmp_path)
    row, call = doc_blocks("architecture.md", "c")
    table = top / "vpi/base/timing_table.h"
    table.write_text(table.read_text() + row + PAUSE_ROW)
    insert(call, "check_next_read", top / "vpi/bus/write.c")
    insert(PAUSE_CALL, "nor_reads_commit", top / "vpi/bus/read.c")
    (top / "first.part").write_text(PART)
    (top / "new.part").write_text(PART + "tCEHI = 60 ns\n")
    (top / "main.c").write_text(PROGRAM)
    shell = Shell(top).use(top / "build")
    shell("make -s build/bin/norsim build/lib/libnorsim.a")

    def check(read_ns, flags=""):
        (top / "bus.csv").write_text(RECORDING.format(read_ns=read_ns))
        return shell.attempt(f"norsim check --part first.part --resolution 0 {flags} bus.csv")

    early = check(699)
    assert early.returncode == 1
    assert "[tWHRD] the read began 299.000 ns after the write pulse ended;" in early.stdout
    assert check(700).returncode == 0
    assert check(700, "--set skew=1ns").returncode == 1
    assert check(699, "--set tWHRD=299ns").returncode == 0
    assert "add an idle cycle after a write" in shell("norsim messages tWHRD").stdout
    plan = shell("norsim cycles new.part --clock 100MHz").stdout
    assert re.search(r"write to read +\d+ +tWHRD 300", plan)
    assert re.search(r"read to read +6 +tCEHI 60", plan)
    monitor = shell("norsim monitor new.part --clock 100MHz >m.v; iverilog m.v; cat m.v").stdout
    assert "wire tWHRD = read_start && (write_end || since_write_end < 30);" in monitor
    assert "wire tCEHI = ce_fall && live && (deselect || since_deselect < 6);" in monitor
    (top / "reads.csv").write_text(READS)
    hasty = shell.attempt("norsim check --part new.part --resolution 0 reads.csv")
    assert hasty.stdout.count("[tCEHI] CE# was high for 30.000 ns") == 3
    shell("cc -Ivpi/include main.c build/lib/libnorsim.a && ./a.out")
