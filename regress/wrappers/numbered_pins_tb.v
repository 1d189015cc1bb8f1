// One bus with a chip enable for each module. test_numbered_pins.py fills in the sockets.
`timescale 1ns / 1ps

module tb;
  /* verilator lint_off WIDTH */
  `include "check.vh"

  wire [26:0] a;
  tri1 [15:0] d;
  wire host_ce_n, oe_n, we_n;
  tri1 ready;
  integer chosen = 0;
  wire [63:0] ce_n = ~({63'b0, !host_ce_n} << chosen);
  reg [7:0] broken = 0;  // one bit for each supply pin of a module
  reg reset_n = 1, byte_n = 1, wp_n = 1, a_minus_1 = 0;
  assign d[15] = byte_n ? 1'bz : a_minus_1;

  // What the board does with the pins that are not connected inside the part.
  reg [8*8-1:0] unused_pins = "open";
  wire unused = unused_pins == "open" ? 1'bz : unused_pins == "unknown" ? 1'bx :
      unused_pins == "toggling" ? oe_n ^ we_n : unused_pins == "high";

  nor_bfm #(.ADDRESS_BITS(27)) host (.A(a), .DQ(d), .CE_n(host_ce_n), .OE_n(oe_n), .WE_n(we_n));

  event describe, look;
  reg has_reset, has_byte, has_wp, has_ready, is_sst;
  integer address_bits, data_bits, supply_pins, i;
  reg [31:0] looked_at = 0;
  reg [15:0] stored, data;
  reg [8*256-1:0] waves;
  wire [15:0] absent_bits = data_bits == 8 ? 16'hFF00 : 16'h0000;  // pulled up

  // SOCKETS

  // A26 selects a die, which must get the whole command.
  task program_word(input [26:0] address, input [15:0] word);
    begin
      host.write(address[26] << 26 | (is_sst ? 'h5555 : 'h555), 'hAA);
      host.write(address[26] << 26 | (is_sst ? 'h2AAA : 'h2AA), 'h55);
      host.write(address[26] << 26 | (is_sst ? 'h5555 : 'h555), 'hA0);
      host.write(address, word);
      #100 if (wp_n) `CHECK(ready, !has_ready)
      #30_000 looked_at = address;
      ->look;
      #1;
    end
  endtask

  // The back door shows whether each line reaches its own bit.
  task walk_lines;
    for (i = 0; i < address_bits; i = i + 1) begin
      program_word(1 << i, 1 << i % data_bits);
      `CHECK(stored, 16'd1 << i % data_bits)
      host.read(1 << i, data);
      `CHECK(data, 16'd1 << i % data_bits | absent_bits)
    end
  endtask

  // Address 1 holds 1 by now; a part that does not answer leaves the pull-ups.
  task check_answers(input answers);
    begin
      #600_000 host.read(1, data);
      `CHECK(data[7:0], answers ? 8'h01 : 8'hFF)
    end
  endtask

  // Word 200h holds 0200h by now.
  task check_byte_mode;
    begin
      {byte_n, a_minus_1} = 2'b01;
      #1000 host.read('h200, data);
      `CHECK(data, 16'hFF02)
      byte_n = 1;
    end
  endtask

  initial begin
    if (!$value$plusargs("device=%d", chosen)) failures = 1;
    if (!$value$plusargs("unused=%s", unused_pins)) unused_pins = "open";
`ifndef VERILATOR
    if ($value$plusargs("waves=%s", waves)) begin
      $dumpfile(waves);
      $dumpvars(0, tb);
      #1 $finish;
    end
`endif
    #100 ->describe;
    #100 walk_lines;
    if (has_byte) check_byte_mode;
    if (has_wp) begin
      wp_n = 0;
      #1000 program_word(3, 0);
      `CHECK(stored, 16'hFFFF)
    end
    if (has_reset) begin
      reset_n = 0;
      check_answers(0);
      reset_n = 1;
    end
    for (i = 0; i < supply_pins; i = i + 1) begin
      check_answers(1);
      broken = 1 << i;
      check_answers(0);
      broken = 0;
    end
    check_answers(1);
    verdict;
    $finish;
  end
endmodule
