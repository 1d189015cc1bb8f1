// norsim_device for cycle-based simulation. It never looks at simulation time: each change of
// `clock` is half a period, and the outputs are what a flop would capture at the next change.
`ifndef NORSIM_CLOCKED_V
`define NORSIM_CLOCKED_V
`include "norsim_begin.vh"
`ifndef VERILATOR
`timescale 1ps / 1ps
`endif

/* verilator lint_save */
/* verilator lint_off TIMESCALEMOD */
module norsim_clocked #(
    parameter `NORSIM_STRING PART = "",
    parameter `NORSIM_STRING IMAGE = "",
    parameter `NORSIM_STRING OPTIONS = "",
    parameter PERIOD_PS = 0,
    parameter ADDRESS_BITS = 23
) (
    input  wire                    clock,
    input  wire [ADDRESS_BITS-1:0] A,
    input  wire [15:0]             dq_in,
    output wire [15:0]             dq_out,
    output wire [15:0]             dq_oe,    // one enable for each bit of dq_out
    input  wire                    CE_n,
    input  wire                    OE_n,
    input  wire                    WE_n,
    input  `NORSIM_TRI1            RESET_n,
    input  `NORSIM_TRI1            BYTE_n,
    input  `NORSIM_TRI1            WP_n,
    input  `NORSIM_TRI1            ACC,      // or VPP
    input  wire                    AVD_n,    // or ADV#
    input  wire                    CLK,
    input  `NORSIM_TRI1            VCC,
    output wire                    ready,    // RY/BY#, RDY or WAIT; high while released, as if pulled up
    output wire                    ready_oe  // low while it is released
);
  localparam PACKAGE = "any", DQ_BITS = 16, CLOCKED = 1'b1;
  wire [DQ_BITS-1:0] DQ = dq_in;

  `include "norsim_instance.vh"
  `include "norsim_split.vh"

`ifdef VERILATOR
  // The pins change in answer to the clock, so the model waits for the edge to pass four rounds of
  // non-blocking assignments. That leaves room for flops on divided clocks.
  /* verilator tracing_off */
  /* verilator lint_off SYNCASYNCNET */
  bit [3:0] norsim_late_clock;
  always @(clock or norsim_late_clock) norsim_late_clock <= {norsim_late_clock[2:0], clock};

  int unsigned norsim_clock_calls;
  always @(norsim_late_clock[3]) begin
    norsim_outputs <= norsim_dpi_clock(norsim_handle, norsim_clock_calls, clock, norsim_pins);
    norsim_clock_calls <= norsim_clock_calls + 1;
  end

`ifdef verilator
  // In a hier_block, a pin that comes from outside changes after those rounds, which is too late.
  import "DPI-C" function void norsim_dpi_pins_between_edges(input longint unsigned handle, pins);
  bit norsim_is_in_block = $c1("[&] { extern bool nor_verilator_is_block(const VerilatedModel *); ",
                               "return nor_verilator_is_block(vlSymsp->__Vm_modelp); }()");
  wire [63:0] norsim_block_pins = norsim_is_in_block ? norsim_pins : 64'd0;
  always @(norsim_block_pins)
    if (norsim_is_in_block && norsim_late_clock == {4{clock}}) begin
      norsim_dpi_pins_between_edges(norsim_handle, norsim_pins);
    end
`endif
  /* verilator tracing_on */
`endif
endmodule
/* verilator lint_restore */

`include "norsim_end.vh"
`endif
