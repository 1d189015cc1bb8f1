// Part of the timed wrappers on Verilator: calls the model when a pin changes or a wake-up is due.
//
// It is a module of its own so that its delays are in seconds, which suits any precision. Options
// can replace that unit, so vpi/sim/dpi.c measures what a delay comes to.
`ifdef VERILATOR_TIMING
`begin_keywords "1800-2017"
module norsim_stepper (
    input  longint unsigned handle,
    input  longint unsigned pins,
    input  longint unsigned watched_pins,  // without CLK while the model ignores it
    input  int              step_requests,
    output longint unsigned outputs
);
  timeunit 1s / 1ps;
  /* verilator no_inline_module */
  /* verilator lint_save */
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off SYNCASYNCNET */
  /* verilator lint_off VARHIDDEN */
  /* verilator lint_off ZERODLY */

  import "DPI-C" function longint unsigned norsim_dpi_step(
      input longint unsigned instance_handle, levels, input bit woken, output real delay_s);

  // Newer Verilators keep one right-hand side for all the pending assignments of a statement, so
  // it must be a constant. They lose wake-ups from fork ... join_none too.
  bit wake;

  always @(watched_pins or posedge wake or step_requests) begin : step
    real delay_s;
    outputs <= norsim_dpi_step(handle, pins, wake, delay_s);
    wake <= 1'b0;
    if (delay_s != 0) wake <= #(delay_s * 1s) 1'b1;
  end
  /* verilator lint_restore */
endmodule
`end_keywords
`endif
