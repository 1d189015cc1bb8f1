# `make` runs the board in GHDL, and GENERICS=-gPULSE_CLOCKS=1 breaks it. `make check` also
# gives the waveform to `norsim check`, as one would from a simulator that cannot load the model.
GHDL ?= ghdl
PART ?= MBM29F160TE70
SOURCES := nor_controller.vhd nor_driver_pkg.vhd board.vhd board_tb.vhd

.PHONY: run check elaborate
run: elaborate
	cd build && norsim run $(GHDL) -r --std=08 board_tb $(GENERICS)

# The live chip only answers here, and leaves the verdict to `norsim check`.
check: elaborate
	cd build && norsim run $(GHDL) -r --std=08 board_tb $(GENERICS) --vcd=board.vcd \
	    +norsim.on_error=warn +norsim.strict=no >live.log
	norsim check --part $(PART) --scope board_tb.board.controller --set trace=build/bus.txt \
	    $(ARGS) build/board.vcd

elaborate:
	@mkdir -p build
	cd build && $(GHDL) -i --std=08 --work=norsim $$(norsim flags ghdl)
	cd build && $(GHDL) -i --std=08 $(SOURCES:%=../%) && $(GHDL) -m --std=08 board_tb
