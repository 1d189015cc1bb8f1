// Two x16 parts side by side on a 32-bit bus, and a third that is never selected. +case=NAME
// chooses what happens. The figures are those of the MBM29F160TE70.
`timescale 1ns / 1ps

module tb;
  /* verilator lint_off WIDTH */
  /* verilator lint_off INITIALDLY */
  `include "check.vh"

  wire [19:0] A;
  wire [31:0] DQ;
  wire CE_n, OE_n, WE_n;
  tri1 RY_BY_n;

  reg  resetting = 0;
  tri1 RESET_n;
  assign RESET_n = resetting ? 1'b0 : 1'bz;

  nor_bfm #(.DATA_BITS(32)) host (.A(A), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n));

  // Text comes as a literal, padded to a fixed width, joined from such pieces, and as a string.
  localparam [8*32-1:0] PADDED_PART = "MBM29F160TE70";
  localparam [8*300-1:0] SECTOR = "34";
`ifdef VERILATOR
  localparam string SPARE_IMAGE = "spare.bin";
`else
  localparam [8*4096-1:0] SPARE_IMAGE = "spare.bin";
`endif

  norsim_tsop48 #(.PART(PADDED_PART)) low (
      .A(A), .DQ(DQ[15:0]), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n),
      .BYTE_n(), .WP_n(), .RY_BY_n(RY_BY_n));
  norsim_tsop48 #(.PART("mbm29f160te70"), .OPTIONS({"seed=7 protect=", SECTOR})) high (
      .A(A), .DQ(DQ[31:16]), .CE_n(CE_n), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(RESET_n),
      .BYTE_n(), .WP_n(), .RY_BY_n(RY_BY_n));

  // The quotes of a name reach the C++ of newer Verilators unescaped.
  genvar slot;
  for (slot = 0; slot < 1; slot = slot + 1) begin : spare
    norsim_tsop48 #(.PART("M29F160BB55"), .IMAGE(SPARE_IMAGE))
`ifdef NO_QUOTES
    \odd%s'name' (
`else
    \odd%s"name" (
`endif
        .A(A), .DQ(DQ[15:0]), .CE_n(1'b1), .OE_n(OE_n), .WE_n(WE_n), .RESET_n(),
        .BYTE_n(), .WP_n(), .RY_BY_n(RY_BY_n));
  end

  function [15:0] spare_word(input [31:0] address);
`ifdef NO_QUOTES
    spare_word = spare[0].\odd%s'name' .peek16(address);
`else
    spare_word = spare[0].\odd%s"name" .peek16(address);
`endif
  endfunction

  reg [31:0] data;
  reg [8*1024-1:0] text;
  real write_end_ns, busy_start_ns, busy_end_ns;
  always @(posedge WE_n) write_end_ns = $realtime;
  always @(negedge RY_BY_n) busy_start_ns = $realtime;
  always @(posedge RY_BY_n) busy_end_ns = $realtime;

  // An output changes in the last picosecond before its time.
  function [63:0] ps_since_write(input real shown_ns);
    /* verilator lint_off REALCVT */
    ps_since_write = (shown_ns - write_end_ns) * 1000 + 1;
  endfunction

  task write_both(input [19:0] address, input [15:0] word);
    host.write(address, {2{word}});
  endtask

  task unlock;
    begin
      write_both('h555, 'hAA);
      write_both('h2AA, 'h55);
    end
  endtask

  task start_program(input [19:0] address, input [31:0] words);
    begin
      unlock;
      write_both('h555, 'hA0);
      host.write(address, words);
    end
  endtask

  task start_erase(input [19:0] address);
    begin
      unlock;
      write_both('h555, 'h80);
      unlock;
      write_both(address, 'h30);
    end
  endtask

  task wait_ready;
    begin
      #100 wait (RY_BY_n);
      #1;
    end
  endtask

  task check_read(input [19:0] address, input [31:0] words);
    begin
      host.read(address, data);
      `CHECK(data, words)
    end
  endtask

  task write_short_pulse;
    begin
      host.setup_ns = 40;
      host.pulse_ns = 34.9;
      write_both(0, 'hF0);
    end
  endtask

  // ---- The bus ----

  task side_by_side;
    begin
      low.set("program_speedup=4");
      start_program('h123, 32'h1234_BEEF);
      #8000;
      `CHECK({low.state == "read", high.state == "read", RY_BY_n}, 3'b100)
      wait_ready;
      `CHECK(ps_since_write(busy_start_ns), 64'd70_000)
      `CHECK(ps_since_write(busy_end_ns), 64'd16_000_000)
      check_read('h123, 32'h1234_BEEF);
      `CHECK(spare_word('h123), 16'hFFFF)
    end
  endtask

  // The read's wake-ups overtake the one for the end of the program.
  task status_read_during_program;
    begin
      start_program('h123, 32'h1234_BEEF);
      #1000 host.read('h123, data);
      #20_000 `CHECK(RY_BY_n, 1'b1)
      `CHECK(ps_since_write(busy_end_ns), 64'd16_000_000)
    end
  endtask

  // The window, the erase, and 32K word programs before it.
  task erase_time;
    begin
      low.poke16(5, 0);
      start_erase(0);
      wait_ready;
      `CHECK(ps_since_write(busy_end_ns), 64'd50_000_000 + 64'd1_000_000_000_000 +
                                          64'd32768 * 64'd16_000_000)
      check_read(5, 32'hFFFF_FFFF);
    end
  endtask

  reg capture = 0, late_capture = 0;
  reg [15:0] captured, late_captured;
  always @(capture) late_capture <= capture;
  always @(posedge capture) captured <= DQ[15:0];
  always @(posedge late_capture) late_captured <= DQ[15:0];

  task capture_after(input real access_ns);
    begin
      fork
        begin
          host.read(9, data);
        end
        begin
          #(access_ns) capture = 1;
        end
      join
      capture = 0;
    end
  endtask

  task flop_at_access_time;
    begin
      low.poke16(9, 16'hA53C);
      capture_after(70);
      `CHECK({captured, late_captured}, {2{16'hA53C}})
      capture_after(69.999);
      `CHECK({captured, late_captured}, {2{invalid(16'hA53C)}})
    end
  endtask

  task sample_after(input real access_ns);
    fork
      begin
        host.read(9, data);
      end
      begin
        #(access_ns) low.sample;
      end
    join
  endtask

  task samples;
    begin
      sample_after(70);
      `CHECK(low.errors, 0)
      sample_after(69.9);
      `CHECK(low.errors, 1)
      `CHECK(low.count("tCE"), 1)
      `CHECK(high.errors, 0)
    end
  endtask

  // ---- Signals ----

  task labels;
    begin
      #1 `CHECK({low.state == "read", low.violation == 0, low.dq_valid}, 3'b110)
      write_both('h555, 'hAA);
      `CHECK(low.command == "unlock 1", 1'b1)
      write_both(0, 'hF0);
      write_short_pulse;
      `CHECK(low.violation == "tWP #1", 1'b1)
      write_short_pulse;
      `CHECK(low.violation == "tWP #2", 1'b1)
      `CHECK({low.errors, low.warnings}, {32'd2, 32'd0})
      host.pulse_ns = 80;
      write_both(0, 'h12);
      `CHECK({low.errors, low.warnings}, {32'd2, 32'd1})
      fork
        begin
          host.read(0, data);
        end
        begin
          #69.9 `CHECK(low.dq_valid, 1'b0)
          #0.1 `CHECK(low.dq_valid, 1'b1)
        end
      join
      `CHECK(low.dq_valid, 1'b0)
    end
  endtask

  real error_ns = 0;
  initial wait (low.errors == 1) error_ns = $realtime;

  // No pin moves after the edge, so the model has to wake itself.
  task error_is_prompt;
    begin
      host.hold_ns = 1000;
      write_short_pulse;
      `CHECK($rtoi((error_ns - write_end_ns) * 1000 + 0.5), 5000)
    end
  endtask

  // ---- Tasks ----

  task back_door;
    begin
      `CHECK({low.errors, low.warnings}, 64'd0)
      `CHECK(spare_word(0), 16'h2211)
      low.poke16(1, 16'hBEEF);
      high.poke8(3, 8'h42);
      `CHECK({low.peek8(3), high.peek16(1)}, 24'hBE_42FF)
      low.dump("low contents.bin");
      text = "contents.bin";
      high.load({"low ", text[8*32-1:0]});
      `CHECK($time, 64'd0)
      check_read(1, 32'hBEEF_BEEF);
    end
  endtask

  task poke_during_read;
    fork
      begin
        check_read(2, 32'hFFFF_1234);
      end
      begin
        #10 low.poke16(2, 16'h1234);
      end
    join
  endtask

  task power_cycle;
    begin
      start_program(7, 0);
      #1000 low.power(0);
      high.power(0);
      #1 `CHECK(RY_BY_n, 1'b1)
      `CHECK(low.count("interrupted"), 1)
      #1000 low.power(1);
      high.power(1);
      #100_000 start_program(8, 32'h0102_0304);
      wait_ready;
      check_read(8, 32'h0102_0304);
    end
  endtask

  task identify_by_voltage;
    begin
      low.high_voltage("A9", 1);
      #5000 check_read(1, 32'hFFFF_22D2);
      low.high_voltage("A9", 0);
      #5000 check_read(1, 32'hFFFF_FFFF);
    end
  endtask

  task injected_fault;
    begin
      low.inject("program-fail");
      start_program(3, 32'h0000_0000);
      #201_000 host.read(3, data);
      `CHECK({data[31:16], data[5]}, {16'h0000, 1'b1})
      write_both(0, 'hF0);
    end
  endtask

  task request(input [8*1024-1:0] words);
    begin
      low.request = words;
      low.request_strobe = !low.request_strobe;
      #1;
    end
  endtask

  task requests;
    begin
      #1 request("poke16 0x10 0xBEEF");
      request("peek8 33");
      `CHECK(low.reply, 32'hBE)
      request("set tWP=100ns");
      write_both(0, 'hF0);
      request("count tWP");
      `CHECK(low.reply, 32'd1)
      request("high_voltage A9 1");
      #5000 check_read(0, 32'hFFFF_0004);
    end
  endtask

  // ---- The scoreboard ----

  task right_reads;
    begin
      host.read('h30000, data);
      low.check16('h30000, data[15:0]);
      high.check8('h60001, data[31:24]);
      `CHECK(low.errors + high.errors, 0)
    end
  endtask

  task wrong_reads;
    begin
      host.read('h10000, data);
      low.check16('h30000, data[15:0]);
      `CHECK(low.errors, 1)
      fork
        begin
          host.read('h123, data);
        end
        #50 low.check16('h123, DQ[15:0]);
      join
    end
  endtask

  // Each X and Z stands where the array has a 0, which is also the level that VPI gives them.
  task unknown_values;
    begin
      low.poke16(0, 0);
`ifndef VERILATOR
      low.check16(0, 16'hzzzz);
      low.check16(0, 16'b0000_0000_0000_z000);
      low.check8(1, 8'b0000_00x0);
`endif
      #1 request("check16 0 0b0000000000X00000");
    end
  endtask

  // ---- Ends ----

  // No pin moves once the program has begun, but the bench's clock runs on.
  task wait_for_ever;
    begin
      if (text != 0) low.set(text);
      low.inject("program-hang");
      start_program(3, 0);
      #100 while (!RY_BY_n) #1000;
    end
  endtask

  task end_with_the_edge;
    begin
      host.hold_ns = 0;
      host.idle_ns = 0;
      write_short_pulse;
    end
  endtask

  task cut_erase_short;
    begin
      start_erase(0);
      #100_000 resetting = 1;
      #1000 resetting = 0;
    end
  endtask

  reg [8*32-1:0] name;
  initial begin
    if (!$value$plusargs("case=%s", name)) name = "idle";
    if (!$value$plusargs("text=%s", text)) text = 0;
    case (name)
      "idle": #100;
      "side_by_side": side_by_side;
      "erase_time": erase_time;
      "status_read_during_program": status_read_during_program;
      "flop_at_access_time": flop_at_access_time;
      "samples": samples;
      "labels": labels;
      "error_is_prompt": error_is_prompt;
      "back_door": back_door;
      "poke_during_read": poke_during_read;
      "power_cycle": power_cycle;
      "identify_by_voltage": identify_by_voltage;
      "injected_fault": injected_fault;
      "requests": requests;
      "right_reads": right_reads;
      "wrong_reads": wrong_reads;
      "unknown_values": unknown_values;
      "wait_for_ever": wait_for_ever;
      "end_with_the_edge": end_with_the_edge;
      "cut_erase_short": cut_erase_short;
      "two_short_pulses": repeat (2) write_short_pulse;
      "program_last_sector": start_program('hFFFFF, 0);
      "request": #1 request(text);
      "long_request": #1 request({"set ", {1020{"x"}}});
      "bad_id": data = low.count("tXYZ");
      "bad_pin": low.high_voltage("A8", 1);
      "bad_option": low.set("colour=red");
      "bad_fault": low.inject("melt");
      "bad_file": low.load("absent.bin");
      "unknown_argument": low.poke16(data, 0);
      default: failures = 1;
    endcase
    if (name != "end_with_the_edge") #10;
    verdict;
    if ($test$plusargs("stop")) $stop;
    if (!$test$plusargs("run_dry")) $finish;
  end
endmodule
