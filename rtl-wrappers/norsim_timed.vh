// The body of every wrapper that uses simulation time.

/* verilator lint_save */
/* verilator lint_off UNUSED */
/* verilator lint_off VARHIDDEN */
localparam CLOCKED = 1'b0, PERIOD_PS = 0, clock = 1'b0;
/* verilator lint_restore */

`include "norsim_instance.vh"

`ifdef VERILATOR
/* verilator tracing_off */
`ifdef VERILATOR_TIMING
norsim_stepper norsim_stepper (
    .handle(norsim_handle), .pins(norsim_pins),
    .watched_pins({norsim_pins[63:58], CLK & norsim_clk_matters, norsim_pins[56:0]}),
    .step_requests(norsim_step_requests), .outputs(norsim_outputs));
`else
// $error is only a warning to Verilator, so the next line stops a build with -Wno-fatal.
$error("norsim: this wrapper needs --timing; without it, use norsim_clocked (docs/verilator.md)");
initial @(norsim_pins);
`endif
/* verilator tracing_on */
`endif
