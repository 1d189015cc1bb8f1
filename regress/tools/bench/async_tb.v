// +count=N asynchronous cycles of one kind: -DREADS, -DPROGRAMS or -DVIOLATIONS.
// -DROM puts a bare ROM in the flash's place, and -DROM_DELAY gives that an output delay in the way
// that costs Verilator least. -DFLOOR puts floor.v there. -DSLICED wires any of them through
// part-selects of wider buses.
`timescale 1ns / 1ps

module tb;
  /* verilator lint_off WIDTH */
  parameter ADDRESS_BITS = 20;

`ifdef SLICED
  reg [31:0] address_bus = 0;
  reg [7:0] control_bus = 8'hFF;
  wire [31:0] data_bus;
  `define A address_bus[20:1]
  `define DQ data_bus[15:0]
  `define CE_n control_bus[0]
  `define OE_n control_bus[1]
  `define WE_n control_bus[2]
`else
  reg [ADDRESS_BITS-1:0] A = 0;
  reg CE_n = 1, OE_n = 1, WE_n = 1;
  wire [15:0] DQ;
  `define A A
  `define DQ DQ
  `define CE_n CE_n
  `define OE_n OE_n
  `define WE_n WE_n
`endif

`ifdef ROM
  rom rom (.A(`A), .DQ(`DQ), .CE_n(`CE_n), .OE_n(`OE_n), .WE_n(`WE_n));
`elsif FLOOR
  floor floor (.A(`A), .DQ(`DQ), .CE_n(`CE_n), .OE_n(`OE_n), .WE_n(`WE_n));
`else
  norsim_tsop48 #(.PART("MBM29F160TE70"), .IMAGE("contents.hex"), .ADDRESS_BITS(ADDRESS_BITS),
                  .OPTIONS("image_format=memh16")) flash (
      .A(`A), .DQ(`DQ), .CE_n(`CE_n), .OE_n(`OE_n), .WE_n(`WE_n), .RESET_n(1'b1),
      .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n());
`endif

  integer count, i, result = 0;
  reg [15:0] data;

  task read(input [19:0] address);
    begin
      `A = address;
      `CE_n = 0;
      `OE_n = 0;
      #80 data = `DQ;
      `CE_n = 1;
      `OE_n = 1;
      #80;
    end
  endtask

`ifndef READS
  reg [15:0] written = 0;
  reg driving = 0;
  assign `DQ = driving ? written : 16'bz;

  task write(input [19:0] address, input [15:0] word);
    begin
      `A = address;
      written = word;
      driving = 1;
      `CE_n = 0;
      #10 `WE_n = 0;
`ifdef VIOLATIONS
      #30 `WE_n = 1;
`else
      #50 `WE_n = 1;
`endif
      #20 `CE_n = 1;
      driving = 0;
      #20;
    end
  endtask

  // A ROM is never busy, so it is polled as often as the flash needs: `result` proves that.
  localparam POLLS = 101;
  integer polls;

  task program_word(input [19:0] address, input [15:0] word);
    begin
      write('h555, 'hAA);
      write('h2AA, 'h55);
      write('h555, 'hA0);
      write(address, word);
      read(address);
`ifdef ROM
      for (polls = 1; polls != POLLS; polls = polls + 1) read(address);
`else
      for (polls = 1; data[7] != word[7]; polls = polls + 1) read(address);
`endif
      result = result + polls;
    end
  endtask
`endif

  initial begin
    if (!$value$plusargs("count=%d", count)) count = 0;
    #100;
    for (i = 0; i < count; i = i + 1) begin
`ifdef READS
      read(i[11:0]);
      result = result + data;
`elsif PROGRAMS
      program_word('h1000 + i, i);
`else
      write(0, 'hF0);
`endif
    end
    $display("result %0d", result);
    $finish;
  end
endmodule

`ifdef ROM
module rom (
    input wire [19:0] A,
    inout wire [15:0] DQ,
    input wire CE_n, OE_n, WE_n
);
  reg [15:0] words[0:4095];
  initial $readmemh("contents.hex", words);
`ifdef ROM_DELAY
  reg [16:0] late;
  always @(A or CE_n or OE_n) late <= #70 {!CE_n && !OE_n, words[A[11:0]]};
  assign DQ = late[16] ? late[15:0] : 16'bz;
`else
  assign DQ = !CE_n && !OE_n ? words[A[11:0]] : 16'bz;
`endif
endmodule
`endif
