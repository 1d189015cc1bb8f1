// The link to the model through DPI-C. vpi/sim/dpi.c packs pins and outputs in the same order.

`define NORSIM_TEXT string
`define NORSIM_CALL(name, text, first, second) \
    norsim_dpi_call(norsim_handle, name, text, 32'(first), 32'(second), errors, warnings, \
                    norsim_step_requests)
`define NORSIM_TASK(name, text, first, second) void'(`NORSIM_CALL(name, text, first, second))

import "DPI-C" context function longint unsigned norsim_dpi_open(
    input string package_name, part, image, options,
    input bit clocked, input longint period_ps);
import "DPI-C" function void norsim_dpi_check_fit(
    input longint unsigned handle, input string package_name, input int address_bits, data_bits);
import "DPI-C" function longint unsigned norsim_dpi_clock(
    input longint unsigned handle, input int unsigned earlier_calls, input bit level,
    input longint unsigned pins);
import "DPI-C" function int unsigned norsim_dpi_call(
    input longint unsigned handle, input string name, text,
    input int unsigned first, second, output int error_count, warning_count, step_requests);
import "DPI-C" function void norsim_dpi_status(
    input longint unsigned handle, output int error_count, warning_count,
    output bit [8*32-1:0] state_label, command_label, violation_label);
import "DPI-C" function longint unsigned norsim_dpi_limit_tick(input longint unsigned handle);
import "DPI-C" function void norsim_dpi_note_end(input longint unsigned handle);
import "DPI-C" function void norsim_dpi_finish(input longint unsigned handle, pins);

/* verilator inline_module */  // 5.006 needs this for three-state ports
/* verilator lint_off BLKSEQ */
/* verilator lint_off MULTIDRIVEN */
/* verilator lint_off SYNCASYNCNET */

// An initialiser runs before any initial block can call a task. A chandle could not be a port.
longint unsigned norsim_handle = norsim_open();

longint unsigned norsim_limit_tick = norsim_dpi_limit_tick(norsim_handle);

longint unsigned norsim_outputs;
wire [27:0] norsim_status_revision;
wire [15:0] norsim_dq_level, norsim_dq_enable;
wire norsim_ready_level, norsim_ready_enable, norsim_clk_matters;
assign {norsim_status_revision, norsim_clk_matters, dq_valid, norsim_ready_enable,
        norsim_ready_level, norsim_dq_enable, norsim_dq_level} = norsim_outputs;

// The model's own output is masked out, so that it does not come back as a pin change. On pads, a
// 1 that remains among the bits that the model drives comes from another driver.
/* verilator lint_off WIDTH */
localparam bit NORSIM_HAS_PADS = PACKAGE != "any";
/* verilator lint_on WIDTH */
wire [15:0] norsim_own_bits = NORSIM_HAS_PADS ? norsim_dq_enable & norsim_dq_level : norsim_dq_enable;
wire [63:0] norsim_pins = {
  4'b0, CE2, CE1, CLK, VCC, AVD_n, ACC, WP_n, BYTE_n, RESET_n, WE_n, OE_n, CE_n,
  16'(`NORSIM_DQ) & ~norsim_own_bits,
  32'(`NORSIM_A)
};

// Counts the tasks that have changed the outputs, the status or the time of the next wake-up.
int norsim_step_requests;

function automatic longint unsigned norsim_open;
  norsim_open = norsim_dpi_open(PACKAGE, PART, IMAGE, OPTIONS, CLOCKED, 64'(PERIOD_PS));
  norsim_dpi_check_fit(norsim_open, PACKAGE, $bits(`NORSIM_A), DQ_BITS);
  norsim_dpi_status(norsim_open, errors, warnings, state, command, violation);
endfunction

function automatic void norsim_show_status;
  norsim_dpi_status(norsim_handle, errors, warnings, state, command, violation);
  norsim_limit_tick = norsim_dpi_limit_tick(norsim_handle);
endfunction

// NORSIM_FINISHED rises at $finish, since `final` can come too late to learn when the run ended, and
// at a fatal signal or the time limit, since the pins of a hung bench may never move. Unlike a delay,
// it keeps no finished bench alive. A build without --timing has no use for it, and may be saved in a
// checkpoint, which must hold no pointer.
`define NORSIM_FINISHED 1'b0
`ifdef VERILATOR_TIMING
`ifdef verilator
longint unsigned norsim_context = $c64("reinterpret_cast<QData>(Verilated::threadContextp())");
`undef NORSIM_FINISHED
`define NORSIM_FINISHED \
    $c1("(reinterpret_cast<VerilatedContext *>(", norsim_context, ")->gotFinish() || ", \
        "([] { extern volatile int nor_run_may_be_ended; return nor_run_may_be_ended != 0; }() && ", \
        "(reinterpret_cast<VerilatedContext *>(", norsim_context, ")->time() >= ", norsim_limit_tick, \
        " || [] { extern volatile int nor_fatal_signal; return nor_fatal_signal != 0; }())))")
`endif
`endif

// Three rare events share one block, because every block adds to the cost of each delta cycle.
bit norsim_served_strobe;
always @(norsim_status_revision or request_strobe or posedge `NORSIM_FINISHED) begin
  if (request_strobe != norsim_served_strobe && |request)
    reply = `NORSIM_CALL("request", norsim_request_text(), 0, 0);
  norsim_served_strobe = request_strobe;
  if (`NORSIM_FINISHED) norsim_dpi_note_end(norsim_handle);
  norsim_show_status;
end
`undef NORSIM_FINISHED

// A cast to string takes at most 256 characters.
function automatic string norsim_request_text;
  norsim_request_text = {
    string'(request[8191:6144]), string'(request[6143:4096]),
    string'(request[4095:2048]), string'(request[2047:0])
  };
endfunction

final begin
  norsim_dpi_finish(norsim_handle, norsim_pins);
  norsim_show_status;
end
