// An idle flash with any number of address pins, all high.
`timescale 1ns / 1ps

module tb;
  parameter ADDRESS_BITS = 32;
  norsim_flash #(.PART("MBM29F160TE70"), .ADDRESS_BITS(ADDRESS_BITS)) flash (
      .A({ADDRESS_BITS{1'b1}}), .DQ(), .CE_n(1'b1), .OE_n(1'b1), .WE_n(1'b1), .RESET_n(),
      .BYTE_n(), .WP_n(), .RY_BY_n());
endmodule
