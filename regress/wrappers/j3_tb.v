// A J3 in its pin-numbered modules and in the three general ones, on one bus. The pins and balls
// are typed from figures 6 to 8 of its datasheet.
`timescale 1ns / 1ps

module tb;
  /* verilator lint_off WIDTH */
  `include "check.vh"

  localparam PINS = 0, FLASH = 1, DEVICE = 2, CLOCKED = 3, BALLS = 4, STACKED = 5;
  localparam PART = "TE28F128J3D-75";

  wire [22:0] word_address;
  reg a0 = 0, a24 = 0;
  wire [23:0] a = {word_address, a0};
  tri1 [15:0] d;
  wire host_ce_n, oe_n, we_n;
  tri1 sts;
  integer chosen = 0;
  wire [5:0] ce_n = ~({5'b0, !host_ce_n} << chosen);
  reg ce1 = 0, ce2 = 0, rp_n = 1, byte_n = 1, vpen = 1, clock = 0;
  reg [5:0] supplies = 6'b111_000;
  always #5 if (chosen == CLOCKED) clock = !clock;

  nor_bfm #(.ADDRESS_BITS(23)) host (
      .A(word_address), .DQ(d), .CE_n(host_ce_n), .OE_n(oe_n), .WE_n(we_n));

  norsim_tsop56_j3_pins #(.PART(PART)) pins (
      .p1(a[22]), .p2(ce1), .p3(a[21]), .p4(a[20]), .p5(a[19]), .p6(a[18]), .p7(a[17]), .p8(a[16]),
      .p9(supplies[5]), .p10(a[15]), .p11(a[14]), .p12(a[13]), .p13(a[12]), .p14(ce_n[PINS]),
      .p15(vpen), .p16(rp_n), .p17(a[11]), .p18(a[10]), .p19(a[9]), .p20(a[8]), .p21(supplies[2]),
      .p22(a[7]), .p23(a[6]), .p24(a[5]), .p25(a[4]), .p26(a[3]), .p27(a[2]), .p28(a[1]),
      .p56(), .p55(we_n), .p54(oe_n), .p53(sts), .p52(d[15]), .p51(d[7]), .p50(d[14]), .p49(d[6]),
      .p48(supplies[1]), .p47(d[13]), .p46(d[5]), .p45(d[12]), .p44(d[4]), .p43(supplies[4]),
      .p42(supplies[0]), .p41(d[11]), .p40(d[3]), .p39(d[10]), .p38(d[2]), .p37(supplies[3]),
      .p36(d[9]), .p35(d[1]), .p34(d[8]), .p33(d[0]), .p32(a[0]), .p31(byte_n), .p30(a[23]),
      .p29(ce2));

  norsim_easybga64_j3_pins #(.PART(PART)) balls (
      .a1(a[1]), .a2(a[6]), .a3(a[8]), .a4(vpen), .a5(a[13]), .a6(supplies[5]), .a7(a[18]),
      .a8(a[22]), .b1(a[2]), .b2(supplies[2]), .b3(a[9]), .b4(ce_n[BALLS]), .b5(a[14]), .b6(),
      .b7(a[19]), .b8(ce1), .c1(a[3]), .c2(a[7]), .c3(a[10]), .c4(a[12]), .c5(a[15]), .c6(),
      .c7(a[20]), .c8(a[21]), .d1(a[4]), .d2(a[5]), .d3(a[11]), .d4(rp_n), .d5(), .d6(), .d7(a[16]),
      .d8(a[17]), .e1(d[8]), .e2(d[1]), .e3(d[9]), .e4(d[3]), .e5(d[4]), .e6(), .e7(d[15]),
      .e8(sts), .f1(byte_n), .f2(d[0]), .f3(d[10]), .f4(d[11]), .f5(d[12]), .f6(), .f7(), .f8(oe_n),
      .g1(a[23]), .g2(a[0]), .g3(d[2]), .g4(supplies[4]), .g5(d[5]), .g6(d[6]), .g7(d[14]),
      .g8(we_n), .h1(ce2), .h2(), .h3(supplies[3]), .h4(supplies[1]), .h5(d[13]), .h6(supplies[0]),
      .h7(d[7]), .h8());

  norsim_easybga64_j3_256_pins #(.PART("28F256J3D-95")) stacked (
      .a1(a[1]), .a2(a[6]), .a3(a[8]), .a4(vpen), .a5(a[13]), .a6(supplies[5]), .a7(a[18]),
      .a8(a[22]), .b1(a[2]), .b2(supplies[2]), .b3(a[9]), .b4(ce_n[STACKED]), .b5(a[14]), .b6(),
      .b7(a[19]), .b8(), .c1(a[3]), .c2(a[7]), .c3(a[10]), .c4(a[12]), .c5(a[15]), .c6(),
      .c7(a[20]), .c8(a[21]), .d1(a[4]), .d2(a[5]), .d3(a[11]), .d4(rp_n), .d5(), .d6(), .d7(a[16]),
      .d8(a[17]), .e1(d[8]), .e2(d[1]), .e3(d[9]), .e4(d[3]), .e5(d[4]), .e6(), .e7(d[15]),
      .e8(sts), .f1(byte_n), .f2(d[0]), .f3(d[10]), .f4(d[11]), .f5(d[12]), .f6(), .f7(), .f8(oe_n),
      .g1(a[23]), .g2(a[0]), .g3(d[2]), .g4(supplies[4]), .g5(d[5]), .g6(d[6]), .g7(d[14]),
      .g8(we_n), .h1(), .h2(), .h3(supplies[3]), .h4(supplies[1]), .h5(d[13]), .h6(supplies[0]),
      .h7(d[7]), .h8(a24));

  norsim_flash #(.PART(PART), .ADDRESS_BITS(24)) flash (
      .A(a), .DQ(d), .CE_n(ce_n[FLASH]), .OE_n(oe_n), .WE_n(we_n), .RESET_n(rp_n), .BYTE_n(byte_n),
      .WP_n(vpen), .RY_BY_n(sts));

  wire [15:0] device_out, device_oe, clocked_out, clocked_oe;
  wire device_ready, clocked_ready;
  norsim_device #(.PART(PART), .ADDRESS_BITS(24)) device (
      .A(a), .dq_in(d), .dq_out(device_out), .dq_oe(device_oe), .CE_n(ce_n[DEVICE]), .OE_n(oe_n),
      .WE_n(we_n), .RESET_n(rp_n), .BYTE_n(byte_n), .WP_n(vpen), .ACC(1'b1), .AVD_n(1'b1),
      .CLK(1'b0), .VCC(1'b1), .ready(device_ready), .ready_oe());
  norsim_clocked #(.PART(PART), .ADDRESS_BITS(24), .PERIOD_PS(10000)) clocked (
      .clock(clock), .A(a), .dq_in(d), .dq_out(clocked_out), .dq_oe(clocked_oe),
      .CE_n(ce_n[CLOCKED]), .OE_n(oe_n), .WE_n(we_n), .RESET_n(rp_n), .BYTE_n(byte_n), .WP_n(vpen),
      .ACC(1'b1), .AVD_n(1'b1), .CLK(1'b0), .VCC(1'b1), .ready(clocked_ready), .ready_oe());
  bufif1 device_pads[15:0] (d, device_out, device_oe);
  bufif1 clocked_pads[15:0] (d, clocked_out, clocked_oe);
  wire ready = chosen == DEVICE ? device_ready : chosen == CLOCKED ? clocked_ready : sts;

  reg [15:0] data;
  integer i;

  task peek(input [22:0] address);
    case (chosen)
      PINS: data = pins.peek16(address);
      BALLS: data = balls.peek16(address);
      STACKED: data = stacked.peek16(address);
      FLASH: data = flash.peek16(address);
      DEVICE: data = device.peek16(address);
      default: data = clocked.peek16(address);
    endcase
  endtask

  // The back door shows whether each line reaches its own bit.
  task walk_lines;
    for (i = 0; i < 23; i = i + 1) begin
      host.write(1 << i, 'h40);
      host.write(1 << i, 1 << i % 16);
      #600 `CHECK(ready, 1'b0)
      host.intel_wait_done(1 << i);
      `CHECK({ready, host.ok}, 2'b11)
      peek(1 << i);
      `CHECK(data, 16'd1 << i % 16)
    end
  endtask

  // Word 200h holds 0200h by now; a part that does not answer leaves the pull-ups.
  task check_read(input [15:0] expected);
    begin
      #2000 host.read('h200, data);
      `CHECK(data, expected)
    end
  endtask

  initial begin
    if (!$value$plusargs("device=%d", chosen)) failures = 1;
    #101 walk_lines;
    byte_n = 0;
    check_read('hFF00);
    a0 = 1;
    check_read('hFF02);
    {byte_n, vpen} = 2'b10;
    #1000 host.intel_program_word(3, 0);
    `CHECK(host.status, 8'h98)
    rp_n = 0;
    #1000 rp_n = 1;
    check_read('h0200);
    if (chosen == STACKED) begin
      stacked.poke16('h80_0200, 'hD1E2);
      a24 = 1;
      check_read('hD1E2);
    end
    if (chosen == PINS || chosen == BALLS) begin
      ce1 = 1;
      check_read('hFFFF);
      ce2 = 1;
      check_read('h0200);
    end
    if (chosen == PINS || chosen >= BALLS) begin
      for (i = 0; i < 6; i = i + 1) begin
        supplies = 6'b111_000 ^ 6'd1 << i;
        check_read('hFFFF);
      end
    end
    verdict;
    $finish;
  end
endmodule
