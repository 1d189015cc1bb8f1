// The link to the model through VPI. The adapter watches the pins and writes these registers.

// No argument type suits both strings and vectors: Icarus crashes if a slice is passed as a string.
`ifdef NORSIM_STRING_TASKS
`define NORSIM_TEXT string
`else
`define NORSIM_TEXT [8*1024-1:0]
`endif
`define NORSIM_CALL(name, text, first, second) $norsim_function(name, text, first, second)
`define NORSIM_TASK(name, text, first, second) $norsim_task(name, text, first, second)

reg [DQ_BITS-1:0] norsim_dq;
reg [15:0] norsim_dq_enable;
reg norsim_ready;

// Icarus writes a word of a memory faster than a register. $unsigned keeps it from putting a buffer
// between the word and the net.
reg norsim_valid[0:0];
assign dq_valid = $unsigned(norsim_valid[0]);

// Icarus cuts a string parameter at its first zero byte, which empties one that is padded to a fixed
// width. As a number it arrives whole.
localparam NORSIM_PART = PART | 8'd0, NORSIM_IMAGE = IMAGE | 8'd0, NORSIM_OPTIONS = OPTIONS | 8'd0;

initial
  $norsim_attach(
      PACKAGE, NORSIM_PART, NORSIM_IMAGE, NORSIM_OPTIONS, CLOCKED, PERIOD_PS, clock,
      `NORSIM_A, `NORSIM_DQ,
      CE_n, OE_n, WE_n, RESET_n, BYTE_n, WP_n, ACC, AVD_n, VCC, CLK, CE1, CE2,
      norsim_dq, norsim_dq_enable, norsim_valid[0], norsim_ready,
      errors, warnings, state, command, violation);

always @(request_strobe) if (|request) reply = `NORSIM_CALL("request", request, 0, 0);
