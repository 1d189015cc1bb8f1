// Plays the script +script=FILE on the device chosen by +PACKAGE, such as +tsop48, and checks its
// expectations. script.py writes the steps; player.c is the same player for the C API.
`timescale 1ps / 1ps

`define ON_DEVICE(call) \
  if (use_tsop40) tsop40.call; else if (use_fbga80) fbga80.call; \
  else if (use_j3) tsop56_j3.call; else if (use_flash) flash.call; \
  else if (use_easy) easybga64.call; else if (use_mux) easybga64_mux.call; else tsop48.call
`define OF_DEVICE(value) \
  (use_tsop40 ? tsop40.value : use_fbga80 ? fbga80.value : use_j3 ? tsop56_j3.value : \
   use_flash ? flash.value : use_easy ? easybga64.value : use_mux ? easybga64_mux.value : \
   tsop48.value)

module player;
  /* verilator lint_off WIDTH */
  localparam [63:0] IDLE = 64'h1FF;
`ifdef VERILATOR
  localparam FOUR_STATE = 0;
`else
  localparam FOUR_STATE = 1;
`endif

  reg use_tsop40, use_fbga80, use_j3, use_flash, use_easy, use_mux, watches;
  reg [63:0] p48 = IDLE, p40 = IDLE, p80 = IDLE, pj3 = IDLE, pflash = IDLE, peasy = IDLE, pmux = IDLE;
  reg [15:0] dq_levels = 0, dq_released = 16'hFFFF;
  wire [15:0] dq, dq_floating;
  wire ready;
  wire ready_floating = ready === 1'bz;

  genvar lane;
  for (lane = 0; lane < 16; lane = lane + 1) begin : lanes
    assign dq[lane] = dq_released[lane] ? 1'bz : dq_levels[lane];
    assign dq_floating[lane] = dq[lane] === 1'bz;
  end

  norsim_tsop48 #(.PART("MBM29F160TE70"), .ADDRESS_BITS(22)) tsop48 (
      .A(p48[53:32]), .DQ(dq), .CE_n(p48[0]), .OE_n(p48[1]), .WE_n(p48[2]), .RESET_n(p48[3]),
      .BYTE_n(p48[4]), .WP_n(p48[5]), .RY_BY_n(ready));
  norsim_tsop40 #(.PART("MBM29LV017-80")) tsop40 (
      .A(p40[52:32]), .DQ(dq[7:0]), .CE_n(p40[0]), .OE_n(p40[1]), .WE_n(p40[2]), .RESET_n(p40[3]),
      .RY_BY_n(ready));
  norsim_fbga80 #(.PART("MBM29BS12DH15")) fbga80 (
      .A(p80[54:32]), .DQ(dq), .CE_n(p80[0]), .OE_n(p80[1]), .WE_n(p80[2]), .RESET_n(p80[3]),
      .WP_n(p80[5]), .ACC(p80[6]), .AVD_n(p80[7]), .CLK(p80[9]), .RDY(ready));
  norsim_tsop56_j3 #(.PART("28F320J3D-75")) tsop56_j3 (
      .A(pj3[56:32]), .DQ(dq), .CE0(pj3[0]), .CE1(pj3[10]), .CE2(pj3[11]), .OE_n(pj3[1]),
      .WE_n(pj3[2]), .RP_n(pj3[3]), .BYTE_n(pj3[4]), .VPEN(pj3[5]), .STS(ready));
  norsim_flash #(.PART("MBM29F160TE70"), .ADDRESS_BITS(28)) flash (
      .A(pflash[59:32]), .DQ(dq), .CE_n(pflash[0]), .OE_n(pflash[1]), .WE_n(pflash[2]),
      .RESET_n(pflash[3]), .BYTE_n(pflash[4]), .WP_n(pflash[5]), .RY_BY_n(ready));
  norsim_easybga64 #(.PART("MT28GU256AAA1")) easybga64 (
      .A(peasy[57:32]), .DQ(dq), .CE_n(peasy[0]), .OE_n(peasy[1]), .WE_n(peasy[2]),
      .RST_n(peasy[3]), .WP_n(peasy[5]), .VPP(peasy[6]), .ADV_n(peasy[7]), .CLK(peasy[9]),
      .WAIT(ready));
  norsim_easybga64_mux #(.PART("MT28GU256AAA2")) easybga64_mux (
      .A(pmux[57:48]), .ADQ(dq), .CE_n(pmux[0]), .OE_n(pmux[1]), .WE_n(pmux[2]), .RST_n(pmux[3]),
      .WP_n(pmux[5]), .VPP(pmux[6]), .ADV_n(pmux[7]), .CLK(pmux[9]), .WAIT(ready));

  integer file, step;
  reg [63:0] time_ps, a, b, c, d;
  reg [8*8-1:0] verb;
  reg [8*256-1:0] text;

  reg [15:0] seen = 0, seen_before, seen_unknown;
  reg [1:0] seen_ready;
  integer errors_before = 0, warnings_before = 0;

  task read_step;
    integer character;
    begin
      if ($fscanf(file, "%d %s %h %h %h %h", time_ps, verb, a, b, c, d) != 6) begin
        $display("cannot read step %0d of the script", step);
        verb = "";
      end
      character = $fgetc(file);
      text = 0;
      for (character = $fgetc(file); character > "\n"; character = $fgetc(file))
        text = {text, character[7:0]};
    end
  endtask

  task drive;
    reg [63:0] pins;
    begin
      pins = FOUR_STATE ? a ^ ((b | c) & {64{1'bx}}) : a;
      if (use_tsop40) p40 = pins;
      else if (use_fbga80) p80 = pins;
      else if (use_j3) pj3 = pins;
      else if (use_flash) pflash = pins;
      else if (use_easy) peasy = pins;
      else if (use_mux) pmux = pins;
      else p48 = pins;
      dq_levels   = pins[31:16];
      if (dq_released != c[31:16]) begin
        `ON_DEVICE(host_drives(~c[31:16]));
      end
      dq_released = c[31:16];
    end
  endtask

  task look_at_dq;
    integer i;
    begin
      seen_before = seen;
      seen = dq & ~dq_floating;
      seen_unknown = 0;
      if (FOUR_STATE && ^seen === 1'bx)
        for (i = 0; i < 16; i = i + 1) if (seen[i] === 1'bx) {seen_unknown[i], seen[i]} = 2'b10;
    end
  endtask

  task look_at_ready;
    seen_ready = ready_floating ? 2 : FOUR_STATE && ready === 1'bx ? 3 : {1'b0, ready};
  endtask

  task check(input holds, input [63:0] value);
    if (holds !== 1'b1) $display("player: failed %0d %0h", step, value);
  endtask

  // The bits of b must have the levels in a, those of c must be unknown and those of d float.
  task check_dq;
    reg [15:0] wrong;
    begin
      look_at_dq;
      wrong = (seen ^ a) & b & ~seen_unknown | (dq_floating ^ d) & (b | c | d);
      if (FOUR_STATE) wrong = wrong | (seen_unknown ^ c) & (b | c);
      if (wrong != 0)
        $display("player: failed %0d %h, X %h, Z %h", step, seen, seen_unknown, dq_floating);
    end
  endtask

  // There must be a new errors and, unless c is set, b new warnings.
  task check_messages;
    integer errors, warnings;
    begin
      errors   = `OF_DEVICE(errors) - errors_before;
      warnings = `OF_DEVICE(warnings) - warnings_before;
      if (errors != a || warnings != b && c == 0)
        $display("player: failed %0d %0d errors, %0d warnings", step, errors, warnings);
      errors_before   = errors_before + errors;
      warnings_before = warnings_before + warnings;
    end
  endtask

  task peeked(input [15:0] value);
    if (c != 0) check(value == b, value);
    else $display("player: peek %h", value);
  endtask

  // Functions with side effects stay out of `?:`, where a simulator may call both sides.
  // No `else`: Verilator 5.006 would make a ?: of it, and call the function of every device.
  `define CALL_DEVICE(call) \
    if (use_tsop40) result = tsop40.call; \
    if (use_fbga80) result = fbga80.call; \
    if (use_j3) result = tsop56_j3.call; \
    if (use_flash) result = flash.call; \
    if (use_easy) result = easybga64.call; \
    if (use_mux) result = easybga64_mux.call; \
    if (!(use_tsop40 || use_fbga80 || use_j3 || use_flash || use_easy || use_mux)) result = tsop48.call

  task play_step;
    reg [31:0] result;
    case (verb)
      "pins": drive;
      "dq": check_dq;
      "toggled": check(((seen ^ seen_before) & (a | b)) == a, seen ^ seen_before);
      "ready": begin
        look_at_ready;
        check(seen_ready == a || !FOUR_STATE && a == 3 && seen_ready != 2, seen_ready);
      end
      "capture": begin
        look_at_dq;
        look_at_ready;
        $display("player: capture %0d %h %h %h %0d", time_ps, seen, seen_unknown, dq_floating,
                 seen_ready);
      end
      "messages": check_messages;
      "count": begin
        `CALL_DEVICE(count(text));
        check(result == a, result);
      end
      "peek8": begin
        `CALL_DEVICE(peek8(a));
        peeked(result);
      end
      "peek16": begin
        `CALL_DEVICE(peek16(a));
        peeked(result);
      end
      "sample": `ON_DEVICE(sample);
      "set": `ON_DEVICE(set(text));
      "power": `ON_DEVICE(power(a));
      "voltage": `ON_DEVICE(high_voltage(text, a));
      "inject": `ON_DEVICE(inject(text));
      "poke8": `ON_DEVICE(poke8(a, b));
      "poke16": `ON_DEVICE(poke16(a, b));
      "load": `ON_DEVICE(load(text));
      "dump": `ON_DEVICE(dump(text));
      "end": $display("player: done");
      default: verb = "end";
    endcase
  endtask

  // The last line of a time step counts.
  wire dq_valid = `OF_DEVICE(dq_valid);
  always @(dq or dq_floating or ready or ready_floating or dq_valid)
    if (watches) begin
      look_at_dq;
      look_at_ready;
      $display("player: outputs %0d %h %h %h %0d %0d %0d", $time, seen, seen_unknown, dq_floating,
               seen_ready, seen_ready, dq_valid === 1'b1);
    end

  initial begin
    watches = $test$plusargs("watch");
    use_tsop40 = $test$plusargs("tsop40");
    use_fbga80 = $test$plusargs("fbga80");
    use_j3 = $test$plusargs("tsop56_j3");
    use_flash = $test$plusargs("flash");
    use_mux = $test$plusargs("easybga64_mux");
    use_easy = $test$plusargs("easybga64") && !use_mux;
    if ($value$plusargs("script=%s", text)) file = $fopen(text, "r");
    verb = "";
    for (step = 0; verb != "end"; step = step + 1) begin
      read_step;
      if (time_ps > $time) #(time_ps - $time);
      play_step;
    end
    $finish;
  end
endmodule
