// A host reads three multiplexed G18s, wired in three ways, and never calls `host_drives`.
// OE# falls +oe_ps after ADV# rises, and the address leaves the bus after +hold_ps.
`timescale 1ns / 1ps

module tb;
  localparam PART = "MT28GU256AAA2";
  reg ce_n = 1, oe_n = 1, adv_n = 1, drive = 0;
  reg [15:0] address = 0;
  integer oe_ps = 0, hold_ps = 0;

  wire [15:0] plain_dq = drive ? address : 16'hzzzz;
  wire [31:0] wide_dq = drive ? {16'd0, address} : 32'hzzzzzzzz;
  wire [15:0] dq = drive ? address : 16'hzzzz;

  norsim_easybga64_mux #(.PART(PART)) plain (
      .A(10'd0), .ADQ(plain_dq), .CE_n(ce_n), .OE_n(oe_n), .WE_n(1'b1), .ADV_n(adv_n), .CLK(1'b0),
      .WAIT(), .RST_n(1'b1), .WP_n(1'b1), .VPP(1'b1));

  norsim_easybga64_mux #(.PART(PART)) sliced (
      .A(10'd0), .ADQ(wide_dq[15:0]), .CE_n(ce_n), .OE_n(oe_n), .WE_n(1'b1), .ADV_n(adv_n),
      .CLK(1'b0), .WAIT(), .RST_n(1'b1), .WP_n(1'b1), .VPP(1'b1));

  /* verilator lint_off PINMISSING */
  norsim_easybga64_mux_pins #(.PART(PART)) numbered (
      .f2(dq[0]), .e2(dq[1]), .g3(dq[2]), .e4(dq[3]), .e5(dq[4]), .g5(dq[5]), .g6(dq[6]),
      .h7(dq[7]), .e1(dq[8]), .e3(dq[9]), .f3(dq[10]), .f4(dq[11]), .f5(dq[12]), .h5(dq[13]),
      .g7(dq[14]), .e7(dq[15]), .d8(1'b0), .a7(1'b0), .b7(1'b0), .c7(1'b0), .c8(1'b0), .a8(1'b0),
      .g1(1'b0), .h8(1'b0), .b6(1'b0), .b8(1'b0), .b4(ce_n), .f8(oe_n), .g8(1'b1), .f6(adv_n),
      .e6(1'b0), .a6(1'b1), .h3(1'b1), .d5(1'b1), .d6(1'b1), .g4(1'b1), .b2(1'b0), .h4(1'b0),
      .h2(1'b0), .h6(1'b0));

  task read(input [15:0] at);
    begin
      #100 {ce_n, adv_n, drive, address} = {3'b001, at};
      #40 adv_n = 1;
      #(oe_ps / 1000.0) oe_n = 0;
      if (hold_ps > oe_ps) #((hold_ps - oe_ps) / 1000.0);
      drive = 0;
      #200 {ce_n, oe_n} = 2'b11;
    end
  endtask

  initial begin
    if (!$value$plusargs("oe_ps=%d", oe_ps) || !$value$plusargs("hold_ps=%d", hold_ps)) $fatal;
    #400000 read(16'h1234);
    read(16'h0000);
    read(16'hFFFF);
    #100 $finish;
  end
endmodule
