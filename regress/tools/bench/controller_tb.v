// +count=N reads through the example controller at 50 MHz, wired as in wb_board.v. -DROM puts a bare
// ROM in the flash's place, and -DFLOOR floor.v.
`timescale 1ns / 1ps

module tb;
  reg clk = 0, rst = 1;
  always #10 clk = !clk;

  wire stb, we, ack, err, busy;
  wire [21:0] adr;
  wire [15:0] to_controller, to_cpu;
  wb_master cpu (clk, stb, we, adr, to_controller, to_cpu, ack, err, busy);

  wire [19:0] A;
  wire [15:0] DQ, dq_out;
  wire dq_oe, CE_n, OE_n, WE_n, RESET_n, capture;
  assign DQ = dq_oe ? dq_out : 16'bz;
  wb_nor controller (
      clk, rst, stb, stb, we, adr, to_controller, to_cpu, ack, err, busy,
      A, dq_out, dq_oe, DQ, CE_n, OE_n, WE_n, RESET_n, capture);

`ifdef ROM
  reg [15:0] rom[0:4095];
  initial $readmemh("contents.hex", rom);
  assign DQ = !CE_n && !OE_n ? rom[A[11:0]] : 16'bz;
`elsif FLOOR
  floor floor (.A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n));
`else
  norsim_tsop48 #(.PART("MBM29F160TE70"), .IMAGE("contents.hex"), .OPTIONS("image_format=memh16"))
      flash (
      .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n), .BYTE_n(1'b1),
      .WP_n(1'b1), .RY_BY_n());
  always @(posedge clk) if (capture) flash.sample;
  always @(dq_oe) flash.host_drives({16{dq_oe}});
`endif

  integer count, i, result = 0;

  initial begin
    if (!$value$plusargs("count=%d", count)) count = 0;
    #40 rst = 0;
    for (i = 0; i < count; i = i + 1) begin
      cpu.read(i[11:0]);
      result = result + cpu.data;
    end
    $display("result %0d", result);
    $finish;
  end
endmodule
