# make                                      passes
# make COCOTB_PLUSARGS=+norsim.tWP=45ns     fails: the controller's pulse is 40 ns
# make SIM=verilator
SIM ?= icarus
SIM_BUILD := build/$(SIM)
COCOTB_RESULTS_FILE := build/results.xml
COCOTB_TOPLEVEL := board
COCOTB_TEST_MODULES := test_board
VERILOG_SOURCES := board.v $(wildcard ../controllers/*.v)

# cocotb 1 knows the variables above by other names, and would pass without running a test.
COCOTB_VERSION := $(shell cocotb-config --version)
$(if $(filter-out 0.% 1.%,$(COCOTB_VERSION)),,$(error cocotb 2 is needed; found $(or $(COCOTB_VERSION),none)))

NORSIM_FLAGS := $(shell norsim flags $(SIM))
$(if $(NORSIM_FLAGS),,$(error norsim is not on the PATH, or has no flags for $(SIM)))
COMPILE_ARGS += $(NORSIM_FLAGS) $(if $(filter verilator,$(SIM)),--timing)
# This line is not needed if pip installed norsim.
export PYTHONPATH := $(shell norsim flags prefix)/share/norsim/python:$(PYTHONPATH)

include $(shell cocotb-config --makefiles)/Makefile.sim
