// A controller without delays: each rising edge of `clock` captures the outputs, and drives the
// pins from the next line of +vectors=FILE. -DTIMED swaps norsim_clocked for norsim_device.
`ifdef TIMED
`timescale 1ns / 1ps

module tb;
  reg clock = 0;
  always #7.5 clock = !clock;
  replay replay (.clock(clock));
endmodule
`endif

module replay (
    input wire clock
);
  reg [63:0] vectors[0:16383];
  reg [8*256-1:0] path;
  initial if ($value$plusargs("vectors=%s", path)) $readmemh(path, vectors);

  reg [63:0] now = 64'h1FF;
  reg [13:0] next = 0;
  wire checks = now[13], is_last = now[12], samples = now[11];
  wire [15:0] dq_out, dq_oe;
  wire ready, ready_oe;

  // OE# comes from the falling edge, and WE# through a second flop on a divided clock.
  reg oe_n = 1, we_n = 1, half_clock = 0;
  always @(negedge clock) oe_n <= now[1];
  always @(posedge clock) half_clock <= !half_clock;
  always @(posedge half_clock or negedge half_clock) we_n <= now[2];

`ifdef TIMED
  norsim_device #(.PART("MBM29F160TE70")) flash (
`else
  norsim_clocked #(.PART("MBM29F160TE70"), .PERIOD_PS(15000)) flash (
      .clock(clock),
`endif
      .A(now[54:32]), .dq_in(now[31:16]), .dq_out(dq_out), .dq_oe(dq_oe), .CE_n(now[0]),
      .OE_n(oe_n), .WE_n(we_n), .RESET_n(now[3]), .BYTE_n(), .WP_n(), .ACC(), .AVD_n(now[7]),
      .CLK(clock), .VCC(), .ready(ready), .ready_oe(ready_oe));

  always @(posedge clock) begin
    $display("edge %0d: %h %h %b %b %b", next, dq_out & dq_oe, dq_oe, flash.dq_valid, ready,
             ready_oe);
    if (samples) flash.sample;
    if (checks) flash.check16({9'b0, now[54:32]}, dq_out);
    now  <= vectors[next];
    next <= next + 1;
    if (is_last) $finish;
  end
endmodule
