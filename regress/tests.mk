# make test: the cmocka programs under ASan and UBSan, then pytest. make check: a quick part of both.
VENV := build/venv
VENV_PYTHON := $(VENV)/bin/python
# cocotb starts Python dozens of times in a run, so its bytecode is always kept, under build/.
export PYTHONPYCACHEPREFIX := $(abspath build/cache/pyc)
unexport PYTHONDONTWRITEBYTECODE

SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
WRAP_ALLOCATION := -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--undefined=__wrap_malloc
UNIT_SOURCES := $(sort $(shell find regress -name 'test_*.c'))
UNIT_HELPERS := $(wildcard regress/harness/support/*.c)
UNIT_PROGRAMS := $(UNIT_SOURCES:regress/%.c=$(BUILD)/unit/%)
SLOW_UNIT_PROGRAMS := %/test_property_events
UNIT_LIBRARY := $(BUILD)/unit/libunit.a

.PHONY: test run-tests check run-check unit plain-checkout

test: ## run every test; installs what is missing. PYTEST_ARGS="-k cocotb" narrows pytest's part
	@$(SETUP) install build simulate python test wheel systems
	@$(MAKE) $(JOBS) run-tests

check: ## run a part of the tests that reaches every layer, in under two minutes
	@$(SETUP) install build simulate python test
	@$(MAKE) $(JOBS) run-check

# The tests start makes of their own, which must not inherit this one's variables.
RUN_TESTS = @MAKEFLAGS= NORSIM_BUILD='$(abspath $(BUILD))' $(VENV_PYTHON) regress/run_tests.py \
    --results $(BUILD)/results --unit $(filter $(UNIT_PROGRAMS),$^) --pytest -n auto $(PYTEST_ARGS)

run-tests: all $(UNIT_PROGRAMS) | plain-checkout
	$(RUN_TESTS)

run-check: all $(filter-out $(SLOW_UNIT_PROGRAMS),$(UNIT_PROGRAMS)) | plain-checkout
	$(RUN_TESTS) --quick

plain-checkout:
	$(if $(word 2,$(CURDIR)),$(error the tests need a checkout without a space in its path, since \
	    Verilator builds their benches there. norsim itself works from this one))

unit: $(UNIT_PROGRAMS) ## run the C unit tests only
	@python3 regress/run_tests.py --results $(BUILD)/results --unit $^

$(BUILD)/unit/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -Iregress/harness $(SANITIZE) -c -o $@ $<

$(UNIT_LIBRARY): $(patsubst %.c,$(BUILD)/unit/obj/%.o,$(MODEL_SOURCES) $(REPLAY_SOURCES) $(UNIT_HELPERS))

$(UNIT_PROGRAMS): $(BUILD)/unit/%: $(BUILD)/unit/obj/regress/%.o $(UNIT_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -pthread $(WRAP_ALLOCATION) -o $@ $^ -lcmocka -lz

-include $(wildcard $(patsubst %.c,$(BUILD)/unit/obj/%.d,$(MODEL_SOURCES) $(REPLAY_SOURCES) $(UNIT_SOURCES) $(UNIT_HELPERS)))

# make test-simulators: the suites that depend on a simulator, on other versions than those installed.
SIMULATORS ?= build/simulators

.PHONY: test-simulators run-simulator-tests

test-simulators: ## test on Icarus 12 and 13 and the newest Verilator; installs them in SIMULATORS with micromamba
	@$(SETUP) install build simulate python test wheel
	@sh vpi/install/setup/simulators.sh '$(SIMULATORS)'
	@$(MAKE) $(JOBS) run-simulator-tests

run-simulator-tests: all | plain-checkout
	@MAKEFLAGS= NORSIM_BUILD='$(abspath $(BUILD))' $(VENV_PYTHON) regress/run_simulator_tests.py \
	    --tools '$(SIMULATORS)' --results $(BUILD)/simulator-results --pytest -n auto $(PYTEST_ARGS)
