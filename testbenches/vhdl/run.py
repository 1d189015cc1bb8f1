"""Runs vunit_tb.vhd. `norsim` must be on the PATH."""

import subprocess
from pathlib import Path

from vunit import VUnit

HERE = Path(__file__).parent
SOURCES = ["nor_controller.vhd", "nor_driver_pkg.vhd", "board.vhd", "vunit_tb.vhd"]

library = subprocess.check_output(["norsim", "flags", "ghdl"], text=True).split()

project = VUnit.from_argv(compile_builtins=False)
project.add_vhdl_builtins()
project.add_library("norsim").add_source_files(library)
project.add_library("bench").add_source_files([HERE / source for source in SOURCES])
project.main()
