# make demo: these rules build and run the benches, and demo.sh judges their logs and sums them up.
DEMO := $(BUILD)/demo
DEMO_BENCHES := wishbone too-short burst
DEMO_RUNS := $(DEMO_BENCHES:%=%-icarus) $(DEMO_BENCHES:%=%-verilator)
DEMO_FOLDERS := $(addprefix testbenches/,controllers wishbone burst)
DEMO_INPUTS := $(wildcard $(DEMO_FOLDERS:%=%/*.v))

demo_source.wishbone := testbenches/wishbone/demo_tb.v
demo_source.too-short := testbenches/wishbone/demo_tb.v
demo_source.burst := testbenches/burst/burst_tb.v
demo_source.impatient := testbenches/wishbone/impatient_tb.v
demo_parameters.too-short := READ_CYCLES=3 PULSE_CYCLES=1

demo_top = $(basename $(notdir $(demo_source.$*)))
demo_design = $(DEMO_FOLDERS:%=-y %) $(demo_source.$*)

# Compiling takes far longer than running, so nothing is optimised. Only a failure is shown.
# Verilator's makefile refuses a CURDIR with a space, though every path here is relative or plain.
demo_verilate = $(call brief,verilate) mkdir -p $(@D) && rm -f $@ && MAKEFLAGS= verilator $(1) \
    $$($(NORSIM) flags verilator) -j 2 --Mdir $(@D) -o $(@F) --output-split 0 --unroll-stmts 1 \
    -MAKEFLAGS 'OPT_FAST=-O0 OPT_GLOBAL=-O0 CURDIR=.' \
    >$(@D)/build.log 2>&1 || { cat $(@D)/build.log; false; }

# One run is meant to fail, so the exit status goes into the log.
demo_run = $(call brief,run) $(1) +norsim.message_limit=2 +norsim.report=$(@:.log=.json) \
    >$@.part 2>&1; echo "exit status $$?" >>$@.part && mv $@.part $@

.PHONY: run-demo
run-demo: $(DEMO_RUNS:%=$(DEMO)/%.log) $(DEMO)/too-short-check.log $(DEMO)/impatient-sweep.log
	@sh testbenches/demo.sh $(NORSIM) $(DEMO)

$(DEMO_BENCHES:%=$(DEMO)/%.vvp) $(DEMO)/impatient.vvp: $(DEMO)/%.vvp: $(DEMO_INPUTS) $(PRODUCT) | all
	@mkdir -p $(@D)
	$(call brief,compile) iverilog -o $@ $$($(NORSIM) flags iverilog) \
	    $(demo_parameters.$*:%=-P$(demo_top).%) $(demo_design)

$(DEMO_BENCHES:%=$(DEMO)/%-icarus.log): $(DEMO)/%-icarus.log: $(DEMO)/%.vvp
	$(call demo_run,vvp -n $< -fst +waves=$(DEMO)/$*.fst)

$(DEMO_BENCHES:%=$(DEMO)/%.fst): $(DEMO)/%.fst: $(DEMO)/%-icarus.log ;

# A VCD file, since FST would need GTKWave.
$(DEMO)/too-short-check.log: $(DEMO)/too-short.vvp
	@vvp -n $< +waves=$(DEMO)/too-short.vcd +norsim.on_error=warn >/dev/null
	$(call brief,check) $(NORSIM) check --part MBM29F160TE70 $(DEMO)/too-short.vcd >$@.part 2>&1; \
	    echo "exit status $$?" >>$@.part && mv $@.part $@

$(DEMO)/impatient-sweep.log: $(DEMO)/impatient.vvp
	$(call brief,sweep) $(NORSIM) sweep -- vvp -n $< >$@.part 2>&1; \
	    echo "exit status $$?" >>$@.part && mv $@.part $@

$(DEMO_BENCHES:%=$(DEMO)/%/sim): $(DEMO)/%/sim: $(DEMO_INPUTS) $(PRODUCT) | all
	$(call demo_verilate,--binary $(demo_parameters.$*:%=-G%) $(demo_design) $(demo_runtime))

# These two link the first one's copy of Verilator's runtime, which is most of a build.
$(DEMO)/too-short/sim $(DEMO)/burst/sim: $(DEMO)/wishbone/sim
demo_runtime = $(if $(filter-out wishbone,$*), \
    -MAKEFLAGS VM_GLOBAL_FAST= -LDFLAGS '../wishbone/verilated*.o')

$(DEMO_BENCHES:%=$(DEMO)/%-verilator.log): $(DEMO)/%-verilator.log: $(DEMO)/%/sim
	$(call demo_run,$<)
