// For pulled_cases.py: an idle flash on a bus that is pulled up.
`timescale 1ns / 1ps

module pulled;
  tri1 [15:0] DQ;
  norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
      .A(20'd0), .DQ(DQ), .CE_n(1'b1), .OE_n(1'b1), .WE_n(1'b1), .RESET_n(), .BYTE_n(), .WP_n(),
      .RY_BY_n());
endmodule
