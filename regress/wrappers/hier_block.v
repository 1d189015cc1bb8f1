// For test_clocked.py: reads one byte from a flash in a hier_block. The strobe comes from a flop in
// the block, or with +outside from one in the top module. The reset is outside in both cases.
`timescale 1ns / 1ps

module socket (
    input wire clock, reset_n, outside, outer_read_n,
    output wire [15:0] data
);
  /* verilator hier_block */
  reg [7:0] step;
  reg inner_read_n;
  always @(posedge clock or negedge reset_n) begin
    step <= reset_n ? step + 1 : 0;
    inner_read_n <= !reset_n || step < 8 || step >= 12;
  end

  wire read_n = outside ? outer_read_n : inner_read_n;
  norsim_clocked #(.PART("SST39SF040-70"), .PERIOD_PS(18000)) rom (
      .clock(clock), .A(23'd0), .dq_in(16'h0), .dq_out(data), .dq_oe(), .CE_n(read_n),
      .OE_n(read_n), .WE_n(1'b1), .RESET_n(reset_n), .BYTE_n(1'b1), .WP_n(1'b1), .ACC(1'b1),
      .AVD_n(1'b1), .CLK(1'b0), .VCC(1'b1), .ready(), .ready_oe());
  initial rom.poke8(0, 8'h5A);
  initial inner_read_n = 1;
endmodule

module hier_block (
    input wire clock
);
  reg [7:0] step = 0;
  reg reset_n = 0, read_n = 1, outside;
  wire [15:0] data;
  socket socket (clock, reset_n, outside, read_n, data);

  initial outside = $test$plusargs("outside") != 0;
  always @(posedge clock) begin
    step <= step + 1;
    reset_n <= step >= 1;
    read_n <= step < 10 || step >= 14;
    if (step == 14) $display("captured %h", data[7:0]);
    if (step == 20) $finish;
  end
endmodule
