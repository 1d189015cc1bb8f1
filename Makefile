# `make help` lists the targets. build/ has the layout of an installed tree, so that the norsim
# command finds its wrappers and libraries the same way in both.
BUILD := build
VERSION := $(shell sed -n 's/^.define NORSIM_VERSION "\(.*\)"/\1/p' vpi/include/norsim.h)
SETUP := sh vpi/install/setup/setup.sh

include vpi/install/system.mk

# `make V=1` shows whole commands.
brief = $(if $(V),,@echo '$(1) $@';)

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wformat-security -Wundef
LANGUAGE := -std=c11 $(SYSTEM_CFLAGS) -Ivpi -Ivpi/include
COMPILE = $(call brief,compile) $(CC) $(LANGUAGE) $(WARNINGS) -fPIC -fvisibility=hidden -MMD -MP $(CPPFLAGS) $(CFLAGS)
LINK = $(call brief,link) $(CC) $(CFLAGS) $(LDFLAGS)

JANSSON_CFLAGS := $(shell pkg-config --cflags jansson 2>/dev/null)
JANSSON_LIBS := $(shell pkg-config --libs jansson 2>/dev/null || echo -ljansson)
ZLIB_LIBS := -lz
VPI_INCLUDE := $(patsubst -I%,%,$(filter -I%,$(shell iverilog-vpi --cflags 2>/dev/null)))
# GHDL's module needs only the standard's vpi_user.h, which both simulators bring.
VHPI_INCLUDE := $(or $(VPI_INCLUDE),$(shell ghdl --vpi-include-dir 2>/dev/null))
SIM_CFLAGS := $(addprefix -isystem ,$(VHPI_INCLUDE))

sources_in = $(sort $(shell find $(addprefix vpi/,$(1)) -name '*.c'))
EMBEDDED_PARTS := $(BUILD)/generated/builtin_parts.c
MODEL_SOURCES := $(call sources_in,base parts formats chip conduct bus device) $(EMBEDDED_PARTS)
REPLAY_SOURCES := $(call sources_in,replay)
CLI_SOURCES := $(call sources_in,cli) $(REPLAY_SOURCES)
# A file in vpi/sim/ that starts with the name of a simulator interface (vpi, dpi, vhpi) belongs to
# that adapter alone. Every adapter gets the other files, and GHDL's also uses a little of VPI.
SHARED_SIM_SOURCES := $(filter-out $(wildcard vpi/sim/?pi*.c vpi/sim/??pi*.c),$(wildcard vpi/sim/*.c))
VPI_SOURCES := $(sort $(wildcard vpi/sim/vpi*.c) $(SHARED_SIM_SOURCES))
DPI_SOURCES := $(sort $(wildcard vpi/sim/dpi*.c) $(SHARED_SIM_SOURCES))
VHPI_SOURCES := $(sort $(wildcard vpi/sim/vhpi*.c) vpi/sim/vpi_values.c $(SHARED_SIM_SOURCES))
SIM_SOURCES := $(sort $(VPI_SOURCES) $(DPI_SOURCES) $(VHPI_SOURCES))
objects = $(1:%.c=$(BUILD)/obj/%.o)
MODEL := $(call joined,norsim,$(MODEL_SOURCES))

NORSIM := $(BUILD)/bin/norsim
VPI_MODULE := $(BUILD)/lib/norsim/norsim.vpi
DPI_LIBRARY := $(BUILD)/lib/norsim/libnorsim_dpi.a
VHPI_MODULE := $(BUILD)/lib/norsim/libnorsim_vhpi.so.$(VERSION)

# The built-in part files: compiled into the model, and installed for users to read and copy.
# `norsim parts` lists those of the first release first, so that their indexes stay.
FIRST_PART_FILES := $(patsubst %,vpi/parts/builtin/%.part,mbm29f160 mbm29lv017 m29f160b upd29f160l mbm29bs12dh)
PART_FILES := $(FIRST_PART_FILES) $(filter-out $(FIRST_PART_FILES),$(sort $(wildcard vpi/parts/builtin/*.part)))

# Everything that `make` builds and `make install` copies. The glue to Verilator's runtime ships as
# source, which `norsim flags verilator` adds to each bench.
PRODUCT := $(patsubst vpi/%,$(BUILD)/%,$(wildcard vpi/include/*)) \
    $(patsubst rtl-wrappers/%,$(BUILD)/share/norsim/rtl/%,$(wildcard rtl-wrappers/*.*)) \
    $(patsubst rtl-wrappers/%,$(BUILD)/share/norsim/%,$(wildcard rtl-wrappers/vhdl/*.vhd)) \
    $(addprefix $(BUILD)/share/norsim/,$(filter-out %.mk %.png %.md,$(wildcard waveforms/*.*))) \
    $(patsubst rtl-wrappers/%,$(BUILD)/share/norsim/%,$(wildcard rtl-wrappers/pinouts/*.pins)) \
    $(PART_FILES:vpi/parts/builtin/%=$(BUILD)/share/norsim/parts/%) \
    $(patsubst vpi/sim/%,$(BUILD)/share/norsim/verilator/%,$(wildcard vpi/sim/*.cpp)) \
    $(patsubst vpi/%,$(BUILD)/share/norsim/%,$(wildcard vpi/python/*.py vpi/python/norsim/*.*)) \
    $(patsubst vpi/install/%,$(BUILD)/lib/norsim/%,$(wildcard vpi/install/cmake/*.cmake)) \
    $(addprefix $(BUILD)/lib/,libnorsim.a $(LINK_NAME) $(SONAME) $(SHARED_FILE)) \
    $(NORSIM) $(DPI_LIBRARY) $(if $(VPI_INCLUDE),$(VPI_MODULE)) $(if $(VHPI_INCLUDE),$(VHPI_MODULE))

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all clean demo help simulator-modules model-prerequisites cli-prerequisites
MAKEFLAGS += --no-print-directory

# Targets that install tools do their work in a second make, which sees what was installed.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

include vpi/install/install.mk
include vpi/install/wheel/wheel.mk
include testbenches/demo.mk
include waveforms/waveforms.mk
include regress/tests.mk
include regress/tools/tools.mk

all: cli-prerequisites $(PRODUCT) ## build the command, the libraries and the simulator modules; installs nothing

# Needs nothing but a C compiler.
simulator-modules: $(filter-out $(NORSIM) $(BUILD)/lib/libnorsim.%,$(PRODUCT)) $(BUILD)/$(VHDL_LINK)

demo: ## verify the example controllers on both simulators; installs what is missing
	@$(SETUP) install build simulate
	@$(MAKE) $(JOBS) run-demo

clean: ## remove build/
	rm -rf $(BUILD)

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' $(filter Makefile %.mk,$(MAKEFILE_LIST)) | sort | \
	    awk -F '|' '{ printf "%-10s %s\n", $$1, $$2 }'

model-prerequisites:
	@CC='$(CC)' CFLAGS='$(CPPFLAGS)' $(SETUP) check model
	@$(if $(VPI_INCLUDE),,echo 'Icarus Verilog (package iverilog) is missing: its module is left out.')

cli-prerequisites:
	@CC='$(CC)' CFLAGS='$(CPPFLAGS) $(JANSSON_CFLAGS)' $(SETUP) check build

# Tests leave copies of the cores here, which FuseSoC must not take for the real ones.
$(BUILD)/FUSESOC_IGNORE:
	@mkdir -p $(@D) && touch $@

$(call objects,$(CLI_SOURCES)): | cli-prerequisites
$(call objects,$(MODEL_SOURCES)): OBJECT_FLAGS = $(filter -flto%,$(LTO))
$(call objects,$(CLI_SOURCES)): OBJECT_FLAGS := $(JANSSON_CFLAGS)
$(call objects,$(SIM_SOURCES)): OBJECT_FLAGS = $(SIM_CFLAGS) $(filter -flto%,$(LTO))

$(BUILD)/obj/%.o: %.c | model-prerequisites $(BUILD)/FUSESOC_IGNORE
	@mkdir -p $(@D)
	$(COMPILE) $(OBJECT_FLAGS) -c -o $@ $<

# The folder's own date shows that a file has come or gone.
$(EMBEDDED_PARTS): vpi/parts/embed.sh vpi/parts/builtin $(PART_FILES)
	@mkdir -p $(@D)
	$(call brief,embed) sh $< $(PART_FILES) >$@

# With --coverage, GCC would put a copy of libgcov into each of these objects.
JOIN = $(call brief,link) $(CC) $(filter-out --coverage,$(CFLAGS)) $(LTO) -fPIC -r -nostdlib -o $@ $^

$(BUILD)/obj/norsim.o: $(call objects,$(MODEL_SOURCES))
	$(JOIN) $(MODEL_LIBS)

$(BUILD)/obj/norsim_dpi.o: $(call objects,$(DPI_SOURCES))
	$(JOIN)

$(BUILD)/obj/norsim_vpi.o: $(call objects,$(VPI_SOURCES))
	$(JOIN)

$(BUILD)/obj/norsim_vhpi.o: $(call objects,$(VHPI_SOURCES))
	$(JOIN)

$(BUILD)/lib/libnorsim.a: $(MODEL)
$(DPI_LIBRARY): $(call joined,norsim_dpi,$(DPI_SOURCES)) $(MODEL)
$(BUILD)/%.a:
	@mkdir -p $(@D)
	$(call brief,archive) rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/lib/$(SHARED_FILE): $(MODEL) vpi/device/symbols.map
	@mkdir -p $(@D)
	$(LINK) $(SHARED_LDFLAGS) -o $@ $(MODEL)

$(BUILD)/lib/$(LINK_NAME) $(BUILD)/lib/$(SONAME): $(BUILD)/lib/$(SHARED_FILE)
	@ln -sf $(<F) $@

# The simulator supplies the vpi_* functions when it loads the module.
$(VPI_MODULE): $(call joined,norsim_vpi,$(VPI_SOURCES)) $(MODEL)
$(VHPI_MODULE): $(call joined,norsim_vhpi,$(VHPI_SOURCES)) $(MODEL)
$(VPI_MODULE) $(VHPI_MODULE):
	@mkdir -p $(@D)
	$(LINK) $(MODULE_LDFLAGS) -o $@ $^ $(VPI_LIBS)

$(NORSIM): $(call objects,$(CLI_SOURCES)) $(MODEL)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(JANSSON_LIBS) $(ZLIB_LIBS)

COPY = @mkdir -p $(@D) && cp $< $@
$(BUILD)/include/%: vpi/include/%
	$(COPY)
$(BUILD)/share/norsim/rtl/%: rtl-wrappers/%
	$(COPY)
$(BUILD)/share/norsim/vhdl/%: rtl-wrappers/vhdl/%
	$(COPY)
$(BUILD)/share/norsim/waveforms/%: waveforms/%
	$(COPY)
$(BUILD)/share/norsim/pinouts/%: rtl-wrappers/pinouts/%
	$(COPY)
$(BUILD)/share/norsim/parts/%: vpi/parts/builtin/%
	$(COPY)
$(BUILD)/share/norsim/verilator/%: vpi/sim/%
	$(COPY)
$(BUILD)/share/norsim/python/%: vpi/python/%
	$(COPY)
$(BUILD)/lib/norsim/cmake/%: vpi/install/cmake/%
	$(COPY)

-include $(wildcard $(patsubst %.o,%.d,$(call objects,$(MODEL_SOURCES) $(CLI_SOURCES) $(SIM_SOURCES))))
