// What every wrapper offers: status signals, tasks and functions.
//
// The including module declares the parameters PART, IMAGE, OPTIONS, PACKAGE, DQ_BITS, CLOCKED and
// PERIOD_PS, and `clock` and every pin of norsim_device by name, as a net or a constant. Its outputs
// come from norsim_pads.vh or norsim_split.vh. One that has CE1 and CE2 defines NORSIM_HAS_CE1_CE2.
// One with a multiplexed bus defines NORSIM_IS_MULTIPLEXED, and has norsim_address and ADQ instead.

/* verilator lint_save */
/* verilator lint_off UNUSED */
/* verilator lint_off VARHIDDEN */
`ifndef NORSIM_HAS_CE1_CE2
localparam CE1 = 1'b0, CE2 = 1'b0;
`endif
`ifdef NORSIM_IS_MULTIPLEXED
`define NORSIM_A norsim_address
`define NORSIM_DQ ADQ
`else
`define NORSIM_A A
`define NORSIM_DQ DQ
`endif

integer errors, warnings;
reg [8*32-1:0] state, command, violation;
wire dq_valid;

// For cocotb, which cannot call tasks: put "poke16 0x10 0xBEEF" in `request`, invert
// `request_strobe`, and find the result in `reply`.
/* verilator tracing_off */
reg [8*1024-1:0] request = 0;
reg request_strobe = 0;
reg [31:0] reply;

`ifdef VERILATOR
  `include "norsim_dpi.vh"
`else
  `include "norsim_vpi.vh"
`endif

/* verilator lint_off BLKSEQ */
/* verilator lint_off WIDTH */

function automatic integer count(input `NORSIM_TEXT id);
  count = `NORSIM_CALL("count", id, 0, 0);
endfunction

function automatic [7:0] peek8(input [31:0] byte_address);
  peek8 = `NORSIM_CALL("peek8", "", byte_address, 0);
endfunction

function automatic [15:0] peek16(input [31:0] word_address);
  peek16 = `NORSIM_CALL("peek16", "", word_address, 0);
endfunction

task automatic poke8(input [31:0] byte_address, input [7:0] value);
  `NORSIM_TASK("poke8", "", byte_address, value);
endtask

task automatic poke16(input [31:0] word_address, input [15:0] value);
  `NORSIM_TASK("poke16", "", word_address, value);
endtask

task automatic check8(input [31:0] byte_address, input [7:0] value);
  `NORSIM_TASK("check8", "", byte_address, value);
endtask

task automatic check16(input [31:0] word_address, input [15:0] value);
  `NORSIM_TASK("check16", "", word_address, value);
endtask

task automatic load(input `NORSIM_TEXT path);
  `NORSIM_TASK("load", path, 0, 0);
endtask

task automatic dump(input `NORSIM_TEXT path);
  `NORSIM_TASK("dump", path, 0, 0);
endtask

task automatic set(input `NORSIM_TEXT options);
  `NORSIM_TASK("set", options, 0, 0);
endtask

task automatic inject(input `NORSIM_TEXT fault);
  `NORSIM_TASK("inject", fault, 0, 0);
endtask

task automatic power(input on);
  `NORSIM_TASK("power", "", on, 0);
endtask

task automatic high_voltage(input `NORSIM_TEXT pin, input on);
  `NORSIM_TASK("high_voltage", pin, on, 0);
endtask

task sample;
  `NORSIM_TASK("sample", "", 0, 0);
endtask

// An enable is often X until reset, and then counts as off.
task automatic host_drives(input [15:0] mask);
`ifndef VERILATOR
  integer i;
`endif
  begin
`ifndef VERILATOR
    if (^mask === 1'bx) for (i = 0; i < 16; i = i + 1) mask[i] = mask[i] === 1'b1;
`endif
    `NORSIM_TASK("host_drives", "", mask, 0);
  end
endtask

// A numbered wrapper with VIO pins ignores them on a part that has none. Only the model knows the
// part, since a plusarg can replace PART.
`ifdef NORSIM_HAS_VIO
initial norsim_lacks_vio = `NORSIM_CALL("lacks_vio", "", 0, 0) != 0;
`undef NORSIM_HAS_VIO
`endif

`undef NORSIM_A
`undef NORSIM_DQ
`undef NORSIM_TEXT
`undef NORSIM_CALL
`undef NORSIM_TASK

/* verilator tracing_on */
/* verilator lint_restore */
