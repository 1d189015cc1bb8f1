#!/bin/sh
# The generator of norsim.core: builds the simulator modules in this checkout, and describes them
# in a core in the current folder. Finished objects work with every Edalize back end, and sources
# would not: only the older Icarus one builds a `vpi:` section, and Verilator compiles C as C++.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)

# Several FuseSoC runs may start at once. macOS has no flock command, and FuseSoC's own Python need
# not be on the PATH. The lock stays with the descriptor after either program has ended.
{
    flock 9 2>/dev/null || python3 -c 'import fcntl; fcntl.flock(9, fcntl.LOCK_EX)'
    make -C "$root" simulator-modules 9<&-
} 9<"$root/Makefile"

# With their time stamps, or every run would rebuild the simulation.
cp -Rp "$root/build/share/norsim/rtl" "$root/build/share/norsim/verilator" \
    "$root/build/share/norsim/vhdl" "$root/build/lib/norsim" "$root/build/include" .
[ -f norsim/norsim.vpi ] && icarus='- "!tool_ghdl ? (icarus)"' || icarus=

cat >modules.core <<END
CAPI=2:
name: "$(sed -n 's/^vlnv: *//p' "$1" | tr -d "'\"")"

filesets:
  wrappers:
    file_type: verilogSource
    files:
$(printf '      - %s: {is_include_file: true}\n' rtl/*.vh)
$(printf '      - %s\n' rtl/*.v)
  icarus:
    files:
      - norsim/norsim.vpi: {file_type: user, copyto: norsim.vpi}
  verilator:
    file_type: cppSource
    files:
$(printf '      - %s: {is_include_file: true}\n' include/*)
      - verilator/norsim_verilator.cpp
      - norsim/libnorsim_dpi.a
  vhdl:
    file_type: vhdlSource
    logical_name: norsim
    files:
$(printf '      - %s\n' vhdl/*.vhd)

# The flow API sets no tool_* flag. Its tools pass over each other's files and options.
targets:
  default:
    filesets:
      - "!tool_ghdl ? (wrappers)"
      $icarus
      - "!tool_ghdl ? (!tool_icarus ? (verilator))"
      - "!tool_icarus ? (!tool_verilator ? (vhdl))"
    tools:
      icarus: {iverilog_options: [-L., -mnorsim]}
    flow_options: {iverilog_options: [-L., -mnorsim]}
END
