// For g18_cases.py: a multiplexed G18, with a driver for the host's side of ADQ.
`timescale 1ns / 1ps

module g18 (
    input  wire [15:0] written,
    input  wire        driving, CE_n, OE_n, WE_n, ADV_n, CLK,
    output wire [15:0] data,
    output wire        ready
);
  wire [15:0] ADQ = driving ? written : 16'bz;
  wire WAIT;
  assign {data, ready} = {ADQ, WAIT};
  norsim_easybga64_mux #(.PART("PC28F256G18AE")) flash (
      .A(10'd0), .ADQ(ADQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .ADV_n(ADV_n), .CLK(CLK),
      .WAIT(WAIT), .RST_n(), .WP_n(), .VPP());
endmodule
