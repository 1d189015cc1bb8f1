// Every form of the P30 and the G18 on one bus, with a chip enable each. +device=N picks one, and
// test_easybga.py fills in the modules by ball. All pins move on the falling edge of CLK.
`timescale 1ns / 1ps

module tb;
  /* verilator lint_off WIDTH */
  `include "check.vh"

  integer chosen = 0;
  reg is_multiplexed = 0;
  reg clk = 0;
  always #10 clk = !clk;

  reg [25:0] a = 0;
  reg [15:0] written = 0;
  reg driving = 0, selected = 0, oe_n = 1, we_n = 1, adv_n = 1, rst_n = 1, wp_n = 1, vpp = 1;
  reg [15:0] broken = 0;  // one bit for each supply ball
  wire [7:0] ce_n = ~(selected << chosen);
  tri1 [15:0] d;
  tri1 wait_pin;
  assign d = driving ? written : 16'bz;

  // SOCKETS

  `define STROBES .OE_n(oe_n), .WE_n(we_n), .CLK(clk), .WP_n(wp_n)
  `define SPLIT_PINS `STROBES, .A(a), .dq_in(written), .RESET_n(rst_n), .BYTE_n(), .ACC(vpp), \
      .AVD_n(adv_n), .VCC(broken == 0), .ready_oe()
  wire [15:0] out[2:3], enable[2:3];
  wire [3:2] ready;
  norsim_device #(.PART("MT28GU01GAAA2"), .ADDRESS_BITS(26)) split (
      `SPLIT_PINS, .CE_n(ce_n[2]), .dq_out(out[2]), .dq_oe(enable[2]), .ready(ready[2]));
  norsim_clocked #(.PART("MT28GU01GAAA1"), .PERIOD_PS(20000), .ADDRESS_BITS(26)) clocked (
      `SPLIT_PINS, .clock(clk), .CE_n(ce_n[3]), .dq_out(out[3]), .dq_oe(enable[3]),
      .ready(ready[3]));
  wire [15:0] seen = chosen < 2 ? d : out[chosen] | ~enable[chosen];
  wire is_ready = chosen < 2 ? wait_pin : ready[chosen];

  task begin_cycle(input [25:0] address);
    begin
      repeat (3) @(negedge clk);
      {a, written, driving, selected, adv_n} = {address, address[15:0], is_multiplexed, 2'b10};
      @(negedge clk) adv_n = 1;
    end
  endtask

  task write(input [25:0] address, input [15:0] word);
    begin
      begin_cycle(address);
      @(negedge clk) {written, driving, we_n} = {word, 2'b10};
      repeat (3) @(negedge clk);
      we_n = 1;
      @(negedge clk) {driving, selected} = 0;
    end
  endtask

  task command(input [25:0] address, input [7:0] setup, input [15:0] confirm);
    begin
      write(address, setup);
      write(address, confirm);
    end
  endtask

  // A burst gives its first word once WAIT is deasserted, which in asynchronous mode is at once.
  reg [15:0] data;
  integer clocks;
  task check_read(input [25:0] address, input [15:0] wanted);
    begin
      begin_cycle(address);
      @(negedge clk) {driving, oe_n} = 0;
      repeat (5) @(posedge clk);
      for (clocks = 6; !is_ready; clocks = clocks + 1) @(posedge clk);
      data = seen;
      @(negedge clk) {selected, oe_n} = 2'b01;
      `CHECK(data, wanted)
    end
  endtask

  task poke(input [31:0] address, input [15:0] word);
    case (chosen)
      0: separate.poke16(address, word);
      1: multiplexed.poke16(address, word);
      2: split.poke16(address, word);
      default: clocked.poke16(address, word);
    endcase
  endtask

  integer i, supply_pins;
  reg [8*256-1:0] waves;

  initial begin
    if (!$value$plusargs("device=%d", chosen) || !$value$plusargs("supplies=%d", supply_pins))
      failures = 1;
    is_multiplexed = chosen == 1 || chosen == 2;
`ifndef VERILATOR
    if ($value$plusargs("waves=%s", waves)) begin
      $dumpfile(waves);
      $dumpvars(0, tb);
    end
`endif
    for (i = 0; i < 26; i = i + 1) poke(1 << i, 1 << i % 16);
    for (i = 0; i < 26; i = i + 1) check_read(1 << i, 1 << i % 16);

    // A block that is locked down stays locked while WP# is low.
    wp_n = 0;
    command(0, 'h60, 'h2F);
    command(0, 'h60, 'hD0);
    write(0, 'h90);
    check_read(2, 3);
    wp_n = 1;
    command(0, 'h60, 'hD0);
    vpp = 0;
    command(3, 'h41, 0);
    check_read(0, 'h98);
    vpp = 1;
    write(0, 'h50);
    write(0, 'hFF);

    command('h4007, 'h60, 'h03);
    repeat (4) @(negedge clk);
    check_read(4, 4);
    `CHECK(clocks, 9)

    @(negedge clk) rst_n = 0;
    check_read(4, 'hFFFF);
    @(negedge clk) rst_n = 1;
    for (i = 0; i < supply_pins; i = i + 1) begin
      repeat (8) @(negedge clk);
      check_read(4, 4);
      broken = 1 << i;
      check_read(4, 'hFFFF);
      broken = 0;
    end
    verdict;
    $finish;
  end
endmodule
