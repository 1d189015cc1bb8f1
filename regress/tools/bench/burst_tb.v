// +count=N bursts of 32 words at 66 MHz. -DROM puts a clocked ROM with a counter in the flash's place,
// and -DFLOOR floor.v. -DG18 puts a G18 there, with continuous bursts.
`timescale 1ns / 1ps

module tb;
  reg [22:0] A = 0;
  reg CE_n = 1, OE_n = 1, WE_n = 1, AVD_n = 0, CLK = 0;
  reg [15:0] written = 0;
  reg driving = 0;
  wire [15:0] DQ = driving ? written : 16'bz;
  wire RDY;

  // From the latching edge to the one that samples the first word.
`ifdef G18
  localparam LATENCY = 8;
`else
  localparam LATENCY = 5;
`endif

`ifdef ROM
  reg [15:0] rom[0:4095];
  reg [15:0] word;
  reg [11:0] next;
  reg [2:0] waits;
  initial $readmemh("contents.hex", rom);

  always @(posedge CLK)
    if (!AVD_n) begin
      next  <= A[11:0];
      waits <= LATENCY - 2;
    end else if (waits != 0) begin
      waits <= waits - 1;
    end else begin
      word <= rom[next];
      next <= next + 1;
    end
  assign DQ = !CE_n && !OE_n ? word : 16'bz;
`elsif FLOOR
  floor #(23) floor (.A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n));
`elsif G18
  norsim_easybga64 #(.PART("MT28GU256AAA1"), .IMAGE("contents.hex"), .OPTIONS("image_format=memh16"))
      flash (
      .A({3'd0, A}), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .ADV_n(AVD_n), .CLK(CLK),
      .WAIT(RDY), .RST_n(1'b1), .WP_n(1'b1), .VPP(1'b1));
`else
  norsim_fbga80 #(.PART("MBM29BS12DH15"), .IMAGE("contents.hex"), .OPTIONS("image_format=memh16"))
      flash (
      .A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .AVD_n(AVD_n), .CLK(CLK), .RDY(RDY),
      .RESET_n(1'b1), .WP_n(1'b1), .ACC(1'b1));
`endif

  integer count, i, result = 0;

  task write(input [22:0] address, input [15:0] data);
    begin
      {A, written, driving, CE_n} = {address, data, 2'b10};
      #20 WE_n = 0;
      #80 WE_n = 1;
      #20 {driving, CE_n} = 2'b01;
      #50;
    end
  endtask

  task burst(input [22:0] address);
    begin
      {A, CE_n, AVD_n} = {address, 2'b00};
      @(negedge CLK) {AVD_n, OE_n} = 2'b10;
      repeat (LATENCY - 1) @(posedge CLK);
      repeat (32) @(posedge CLK) result = result + DQ;
      @(negedge CLK) {CE_n, OE_n} = 2'b11;
      repeat (2) @(negedge CLK);
    end
  endtask

  initial begin
    if (!$value$plusargs("count=%d", count)) count = 0;
`ifdef G18
    write('h3807, 'h60);
    write('h3807, 'h03);  // a latency count of 7
`else
    write('h555, 'hAA);
    write('h2AA, 'h55);
    write('h7B555, 'hC0);  // rising edge, 32 words, 5 initial cycles
`endif
    AVD_n = 1;
    fork
      forever #7.5 CLK = !CLK;
      begin
        @(negedge CLK);
        for (i = 0; i < count; i = i + 1) burst({i[6:0], 5'd0});
        $display("result %0d", result);
        $finish;
      end
    join
  end
endmodule
