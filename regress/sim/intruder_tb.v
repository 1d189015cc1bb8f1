// One flash, and an intruder that is on DQ with +value from +from to +until, in ns. A define says
// how it gets there. With FORCE, FORCE_BIT or DEPOSIT, the flash is the net's only driver.
//
// Reads start at 200 and 400. Each gives 1234h after 70 ns and ends after 100, and DQ floats 20 ns
// later. With +write, a write pulse follows from 600 to 650.
`timescale 1ns / 1ps

module tb;
  reg read_n = 1, write_n = 1, on;
  reg [15:0] value;
  integer from_ns, until_ns;

`ifdef PULLED
  tri1 [15:0] dq;
`else
  wire [15:0] dq;
`endif
`ifdef FORCE
  `define COME force dq = value
  `define GO release dq
`elsif FORCE_BIT
  `define COME force dq[2] = 1'b0
  `define GO release dq[2]
`elsif DEPOSIT  // as cocotb writes to a net
  `define COME $deposit(dq, value)
  `define GO $deposit(dq, flash.norsim_dq)
`else
  `define COME on = 1
  `define GO on = 0
`ifdef TRAN
  wire [15:0] far = value;
  tranif1 switches[15:0] (dq, far, on);
`elsif TRANSCEIVER  // its driver follows DQ, and floats at first
  wire [15:0] far = on ? value : 16'hzzzz;
  bufif1 inwards[15:0] (dq, far, on), outwards[15:0] (far, dq, !on);
`elsif SLICED
  assign dq[7:0] = on ? value[7:0] : 8'hzz;
`else
  assign dq = on ? value : 16'hzzzz;
`endif
`endif

  // Icarus runs an inner scope first, so at time 0 this is ahead of the flash's own start.
  if (1) begin : early
    initial
      if ($value$plusargs("value=%h", value) && $value$plusargs("from=%d", from_ns) &&
          $value$plusargs("until=%d", until_ns)) begin
        on = 0;
        if (from_ns > 0) #(from_ns);
        `COME;
        #(until_ns - from_ns) `GO;
      end
  end

  norsim_tsop48 #(.PART("MBM29F160TE70")) flash (
      .A(20'd0), .DQ(dq), .CE_n(read_n & write_n), .OE_n(read_n), .WE_n(write_n), .RESET_n(1'b1),
      .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n());

  initial begin
    #100 flash.poke16(0, 16'h1234);
    repeat (2) begin
      #100 read_n = 0;
      #100 read_n = 1;
    end
    #100 write_n = !$test$plusargs("write");
    #50 write_n = 1;
    #100 $finish;
  end
endmodule
