# `make` proves that wb_nor keeps the flash's timing. `make READ_CYCLES=3` finds that it does not,
# and has `norsim check` explain the counterexample.
PART ?= MBM29F160TE70
CLOCK_MHZ ?= 50
BOARD ?= --set skew=2ns --set round_trip=6ns
READ_CYCLES ?= 4
PULSE_CYCLES ?= 2
SECONDS_EACH ?= 300
STEP = search

CONTROLLER = $(addprefix ../controllers/,wb_nor.v wb_nor_core.v nor_async_bus.v)
PARAMETERS = -set READ_CYCLES $(READ_CYCLES) -set PULSE_CYCLES $(PULSE_CYCLES)
TRACE = build/counterexample.vcd
PINS = $(foreach pin,A DQ CE_n OE_n WE_n RESET_n SAMPLE HOST_DRIVES,--pin $(pin)=proof.$(pin))

# The controller's reset takes 2,500 clocks, and a solver does not look that deep for a trace. So the
# search and the covers run with its timers sped up, and the search ignores the limits of a reset.
# The proof is of the controller as it is, and of every limit.
SHORT_TIMERS = -set CYCLES_PER_US 1
REAL_TIMERS = -set CYCLES_PER_US $(CLOCK_MHZ)

ASSERTIONS = chformal -cover -remove
BUS_ASSERTIONS = $(ASSERTIONS); chformal -assert -remove c:*.tR[PH]_holds c:*.tPH*_holds
COVERS = chformal -assert -remove; techmap -map cover_to_wire.v; expose w:*.reached w:*TECHMAP* %d
PDR = pdr -T $(SECONDS_EACH)

# $(call solve,NAME,PARAMETERS,YOSYS,ABC) gives ABC a circuit and ABC tries to make an output high.
# ABC exits with 0 whatever it finds, so each rule looks for the line that means success.
# Yosys must stop at two things that would prove another circuit: a port that drops some bits,
# and a flop on another clock or edge, since ABC steps all flops together.
define solve
yosys -q -e 'Resizing cell port' -p 'read_verilog -formal build/monitor.v proof.v $(CONTROLLER)' \
    -p 'chparam $(PARAMETERS) $(2) proof; prep -flatten -top proof; memory_map; async2sync' \
    -p 'write_rtlil build/$(1).il; $(3)' \
    -p 'setundef -undriven -anyseq; techmap; dffunmap; aigmap; opt_clean' \
    -p 'select -set flops_not_on_rising_clk t:*_DFF_P_ w:clk %co:+[C] %d t:*_DFF_N_ %u' \
    -p 'select -assert-none @flops_not_on_rising_clk' \
    -p 'write_aiger -zinit -map build/$(1).aim build/$(1).aig'
yosys-abc -c 'read build/$(1).aig; fold; strash; $(4)' >build/$(1).log
endef

# $(call assert,NAME,PARAMETERS,YOSYS) solves the assertions, and explains a counterexample.
define assert
rm -f build/$(1).aiw $(TRACE)
$(call solve,$(1),$(2),$(3),$(PDR); write_cex -a build/$(1).aiw)
test ! -s build/$(1).aiw || { $(MAKE) -s explain STEP=$(1); false; }
grep -q '^Property proved' build/$(1).log || { tail -n 2 build/$(1).log; false; }
endef

.PHONY: prove cover search explain monitor
prove: cover
	@$(call assert,prove,$(REAL_TIMERS),$(ASSERTIONS))
	@grep '^Property proved' build/prove.log

# A proof is empty unless the controller can make the cycles that the limits are about.
cover: search
	@$(call solve,cover,$(SHORT_TIMERS),$(COVERS),$(PDR) -a)
	@awk -f covers.awk build/cover.aim build/cover.log

search: monitor
	@$(call assert,search,$(SHORT_TIMERS),$(BUS_ASSERTIONS))

# The witness ends in the middle of a bus cycle, so it gets some more clocks with every input low.
# Yosys writes no time unit, and makes each clock ten units long.
explain:
	sed -e 's/# DONE//' -e '$$!b' -e 'p;s/1/0/g;p;p;p;p;p;p;p' build/$(STEP).aiw >build/longer.aiw
	yosys -q -p 'read_rtlil build/$(STEP).il' \
	    -p 'sim -hdlname -clock clk -r build/longer.aiw -map build/$(STEP).aim -vcd $(TRACE)'
	norsim check --part $(PART) $(BOARD) --set capture=sample --set promote=turnaround $(PINS) \
	    --period $$((10 * $(CLOCK_MHZ)))MHz --resolution 0 $(TRACE)

monitor:
	@mkdir -p build
	norsim monitor $(PART) --clock $(CLOCK_MHZ)MHz $(BOARD) >build/monitor.v
