# The developers' tools: lint, generated files, coverage, mutation, fuzzing and benchmarks.

# ---- Lint ----

# make lint: format, static analysis and warnings, for the product and its tests alike.
find_sources = $(sort $(shell find vpi testbenches regress waveforms -name build -prune -o -name '$(1)' -print))
LINT_C = $(call find_sources,*.c)
LINT_CXX = $(call find_sources,*.cpp)
LINT_HEADERS = $(call find_sources,*.h) $(call find_sources,*.hpp)
LINT_CFLAGS = $(LANGUAGE) -Iregress/harness $(WARNINGS) $(SIM_CFLAGS) $(JANSSON_CFLAGS)
VERILATOR_INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
LINT_CXXFLAGS = -std=c++17 -Ivpi -Ivpi/include -Wall -Wextra \
    -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd
LINT_SHELL = .ci/run $(call find_sources,*.sh)
LINT_TYPED = $(filter-out regress/%,$(call find_sources,*.py))
LINT_VERILOG := verilator --lint-only -Wall -y rtl-wrappers -y testbenches/controllers
# vunit_tb needs VUnit's own library, and is compiled by its test. The packages come first.
LINT_VHDL = $(filter-out %/vunit_tb.vhd,$(call find_sources,nor_*.vhd) \
    $(filter-out $(call find_sources,nor_*.vhd),$(call find_sources,*.vhd)))
LINT_GHDL := ghdl -a --workdir=$(BUILD)/lint/vhdl -P$(BUILD)/lint/vhdl -Werror -Wno-library \
    $(addprefix -W,binding port nested-comment parenthesis body specs universal port-bounds \
    runtime-error shared hide unused others pure analyze-assert attribute useless static)
# How far the path analyzer follows one function. Its own default, 225000, triples the time of lint.
ANALYZER_STEPS ?= 20000

.PHONY: lint run-lint lint-format lint-c lint-verilog lint-vhdl lint-python lint-shell format

lint: ## check format, warnings and static analysis; installs what is missing
	@$(SETUP) install build simulate python test wheel lint
	@$(MAKE) $(JOBS) -k run-lint

run-lint: lint-format lint-c lint-verilog lint-vhdl lint-python lint-shell

lint-format:
	@clang-format --dry-run -Werror $(LINT_C) $(LINT_CXX) $(LINT_HEADERS)

lint-c: $(patsubst %,$(BUILD)/lint/%.ok,$(LINT_C) $(LINT_CXX))

# Compiled in full, since many of GCC's warnings come from its optimiser.
$(BUILD)/lint/%.c.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(CC) $(LINT_CFLAGS) -O2 $(compile_strictly)
	@$(call tidy,$(LINT_CFLAGS))

# A harness includes "Vtop.h", which comes from the top.v beside it or among the controllers.
$(BUILD)/lint/%.cpp.ok: %.cpp .clang-tidy
	@mkdir -p $(@:.ok=.obj)
	@for top in $$(sed -n 's/^#include "V\(.*\)\.h"/\1/p' $<); do \
	    verilator --cc $$(grep -q verilated_save.h $< && echo --savable || echo --timing) \
	        --trace-fst -Wno-fatal -Wno-lint --Mdir $(@:.ok=.obj) -y $(<D) \
	        -y rtl-wrappers -y testbenches/controllers $$top.v || exit; done
	@$(CXX) $(LINT_CXXFLAGS) -isystem $(@:.ok=.obj) $(compile_strictly)
	@$(call tidy,$(LINT_CXXFLAGS) -isystem $(@:.ok=.obj))

compile_strictly = -Werror -MMD -MP -MT $@ -MF $(@:.ok=.d) -S -o $(@:.ok=.s) $< && rm $(@:.ok=.s)

# clang-tidy counts the warnings it hides in system headers aloud, so only a failure is shown.
tidy = clang-tidy --quiet $< -- $(1) -Xclang -analyzer-config -Xclang max-nodes=$(ANALYZER_STEPS) \
    >$(@:.ok=.log) 2>&1 && touch $@ || { cat $(@:.ok=.log); false; }

lint-verilog:
	@for file in rtl-wrappers/*.v; do $(LINT_VERILOG) --timing $$file || exit; done
	@for file in rtl-wrappers/norsim_clocked.v testbenches/controllers/*.v; do \
	    $(LINT_VERILOG) $$file || exit; done

# The sockets that use the declarations of entities_tb are filled in by its test.
lint-vhdl: all
	@rm -rf $(BUILD)/lint/vhdl && mkdir -p $(BUILD)/lint/vhdl
	@for standard in 93 08; do \
	    $(LINT_GHDL) --std=$$standard --work=norsim $$($(NORSIM) flags ghdl) || exit; done
	@for file in $(LINT_VHDL); do $(LINT_GHDL) --std=08 \
	    $$(case $$file in */entities_tb.vhd) echo -Wno-unused ;; esac) $$file || exit; done

lint-python:
	@$(VENV)/bin/ruff check --quiet
	@$(VENV)/bin/ruff format --quiet --check
	@$(VENV)/bin/mypy --no-error-summary $(LINT_TYPED)

lint-shell:
	@shellcheck $(LINT_SHELL)

format: ## rewrite C, C++ and Python in the project's format
	@$(SETUP) install python lint
	@clang-format -i $(LINT_C) $(LINT_CXX) $(LINT_HEADERS)
	@$(VENV)/bin/ruff format --quiet

-include $(wildcard $(patsubst %,$(BUILD)/lint/%.d,$(LINT_C) $(LINT_CXX)))

# ---- Generated files ----

.PHONY: tables

# The command writes the views of the pinouts, which are compiled into it, so it is built twice.
tables: $(NORSIM) ## write the numbered wrappers from their pin tables, the VHDL entities, and the manual's tables
	@python3 regress/tools/tables.py --pinouts $(NORSIM) .
	@python3 regress/tools/entities.py .
	@$(MAKE) $(JOBS) all
	@python3 regress/tools/tables.py $(NORSIM) docs

# ---- Coverage ----

# make coverage: the lines of vpi/ that the tests run, in an instrumented tree of its own.
COVERAGE_BUILD := $(BUILD)/coverage
COVERAGE_FLOOR := 95

.PHONY: coverage

# libgcov goes into the model's object, so that benches link with their usual flags.
coverage: ## run the tests under gcov; fails below 95% of the C lines
	@$(SETUP) install build simulate python test coverage
	@mkdir -p $(COVERAGE_BUILD) && find $(COVERAGE_BUILD) -name '*.gcda' -delete
	@$(MAKE) $(JOBS) run-tests BUILD=$(COVERAGE_BUILD) LTO= SANITIZE=-fsanitize=address \
	    CFLAGS='-O0 -g --coverage -fprofile-update=atomic' MODEL_LIBS=-lgcov \
	    PYTEST_ARGS='-m "not release_build"'
	@$(VENV)/bin/gcovr --root . --filter vpi/ --merge-mode-functions merge-use-line-min \
	    --txt - --html-details $(COVERAGE_BUILD)/html/ --fail-under-line $(COVERAGE_FLOOR) \
	    $(COVERAGE_BUILD)/obj $(COVERAGE_BUILD)/unit/obj/vpi

# ---- Mutation ----

.PHONY: mutate

mutate: ## change the model and expect a test to fail. MUTATE="--kind logic --sample 100" draws a sample
	@$(SETUP) install build simulate python test
	@$(MAKE) $(JOBS) all
	@MAKEFLAGS= PYTHONPATH=regress $(VENV_PYTHON) -m tools.mutate $(MUTATE)

# ---- Fuzzing ----

# make fuzz: each libFuzzer target in turn, under ASan and UBSan. What they learn stays in
# build/fuzz/NAME-corpus for the next run. `build/fuzz/NAME FILE` replays a finding.
FUZZ ?= $(patsubst regress/tools/fuzz/fuzz_%.c,%,$(wildcard regress/tools/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 240
FUZZ_CC ?= clang
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -fsanitize-coverage-ignorelist=regress/tools/fuzz/unguided.txt

FUZZ_ARGS_image := -max_len=2048 -dict=regress/tools/fuzz/image.dict regress/tools/fuzz/seeds/image
FUZZ_ARGS_state := -max_len=20000 -seed_inputs=regress/formats/state/version1.state \
    regress/tools/fuzz/seeds/state
FUZZ_ARGS_options := -max_len=400 -close_fd_mask=2 -dict=$(BUILD)/fuzz/options.dict regress/tools/fuzz/seeds/options
FUZZ_ARGS_part := -max_len=16384 -dict=$(BUILD)/fuzz/part.dict vpi/parts/builtin regress/tools/fuzz/seeds/part
FUZZ_ARGS_dump := -max_len=2048 -close_fd_mask=3 regress/tools/fuzz/seeds/dump
FUZZ_ARGS_pins := -max_len=2048 rtl-wrappers/pinouts
FUZZ_ARGS_expression := -max_len=300 regress/tools/fuzz/seeds/expression
FUZZ_ARGS_recording := -max_len=2048 -dict=regress/tools/fuzz/recording.dict regress/tools/fuzz/seeds/recording
FUZZ_ARGS_report := -max_len=65536 -close_fd_mask=2 -entropic_scale_per_exec_time=1 \
    regress/tools/fuzz/seeds/report

.PHONY: fuzz run-fuzz

fuzz: ## fuzz the parsers of images, state files, options, parts, CFI dumps, pin tables, recordings, expressions and reports; FUZZ=image and FUZZ_SECONDS=60 narrow it
	@$(SETUP) install build fuzz
	@$(MAKE) $(JOBS) run-fuzz

run-fuzz: $(FUZZ:%=$(BUILD)/fuzz/%) $(BUILD)/fuzz/options.dict $(BUILD)/fuzz/part.dict
	@set -e; $(foreach name,$(FUZZ),$(call run_fuzzer,$(name),$(BUILD)/fuzz/$(name));)

# A target dies in its scratch folder, so the path for its finding is absolute.
run_fuzzer = echo 'fuzz $(1) for $(FUZZ_SECONDS) s; the log is $(2).log'; mkdir -p $(2)-corpus; \
    $(2) -max_total_time=$(FUZZ_SECONDS) -timeout=20 -artifact_prefix='$(abspath $(2))-' $(2)-corpus \
    $(FUZZ_ARGS_$(1)) 2>$(2).log || { tail -n 60 $(2).log; exit 1; }; tail -n 1 $(2).log

# These two dictionaries also get each quoted word of the reader's tables, and so every new key.
$(BUILD)/fuzz/options.dict: vpi/device/options.c vpi/chip/faults.c vpi/base/message_table.h
$(BUILD)/fuzz/part.dict: vpi/parts/keys.c vpi/parts/values.c vpi/parts/part.c
$(BUILD)/fuzz/%.dict: regress/tools/fuzz/%.dict vpi/base/timing_table.h
	@mkdir -p $(@D)
	@{ cat $<; grep -ohE '"[A-Za-z][A-Za-z0-9_/-]{1,50}"' $(filter vpi/%,$^); } | sort -u >$@

$(BUILD)/fuzz/obj/%.o: %.c
	@mkdir -p $(@D)
	$(call brief,compile) $(FUZZ_CC) $(LANGUAGE) $(WARNINGS) $(JANSSON_CFLAGS) $(FUZZ_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/fuzz/libmodel.a: $(patsubst %.c,$(BUILD)/fuzz/obj/%.o,$(MODEL_SOURCES) \
    $(filter-out vpi/cli/main.c,$(CLI_SOURCES)))

$(FUZZ:%=$(BUILD)/fuzz/%): $(BUILD)/fuzz/%: $(BUILD)/fuzz/obj/regress/tools/fuzz/fuzz_%.o \
    $(BUILD)/fuzz/obj/regress/tools/fuzz/fuzz.o $(BUILD)/fuzz/libmodel.a
	$(call brief,link) $(FUZZ_CC) $(FUZZ_FLAGS) -o $@ $^ $(JANSSON_LIBS) $(ZLIB_LIBS)

-include $(wildcard $(addprefix $(BUILD)/fuzz/obj/*/*/,*.d */*.d */*/*.d))

# ---- Benchmarks ----

.PHONY: bench

bench: ## measure speed and memory against a bare ROM. BENCH_ARGS="reads bursts" picks cases
	@$(SETUP) install build simulate python test bench
	@$(MAKE) $(JOBS) all
	@MAKEFLAGS= PYTHONPATH=regress $(VENV_PYTHON) -m tools.bench $(BENCH_ARGS)
