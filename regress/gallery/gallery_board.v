// The host's bus interface, the traces of the board, and the flash. Addresses count words on a
// 16-bit bus and bytes on an 8-bit one.
`timescale 1ns / 1ps

module gallery_board;
    // ---- The traces ----

    reg [23:0] address = 0;
    reg [15:0] data_out = 0;
    reg        select_n = 1'b1, read_n = 1'b1, write_n = 1'b1, reset_n = 1'b1, driving = 1'b0;

    reg        shifted_up, shifted_down, a0_a1_crossed, lanes_swapped, bits_reversed, d0_d1_crossed;
    reg        strobes_crossed = 1'b0;
    reg [23:0] stuck_low;

    task assemble;
        begin
            shifted_up      = bug.is("byte-address-on-a0");
            shifted_down    = bug.is("address-shifted-down") || bug.is("word-address-on-a0");
            a0_a1_crossed   = bug.is("address-lines-crossed");
            lanes_swapped   = bug.is("byte-lanes-swapped");
            bits_reversed   = bug.is("bit-order-reversed");
            d0_d1_crossed   = bug.is("data-lines-crossed");
            strobes_crossed = bug.is("ce-oe-crossed");
            stuck_low       = 0;
            if (bug.is("stuck-line-in-erase")) stuck_low = 1 << 16;
            if (bug.is("stuck-line-in-read")) stuck_low = 1 << 17;
        end
    endtask

    // The A0 of an Intel part selects a byte, so a word address starts at its A1.
    function [24:0] address_pins(input [23:0] host_address);
        begin
            address_pins = {1'b0, host_address & ~stuck_low} << chip.is_intel;
            if (shifted_up) address_pins = address_pins << 1;
            if (shifted_down) address_pins = address_pins >> 1;
            if (a0_a1_crossed) address_pins[1:0] = {address_pins[0], address_pins[1]};
        end
    endfunction

    // Each of these slips is its own inverse, so one function serves both directions.
    function [15:0] across_the_board(input [15:0] word);
        integer i;
        begin
            across_the_board = word;
            if (lanes_swapped) across_the_board = {word[7:0], word[15:8]};
            if (d0_d1_crossed) across_the_board[1:0] = {word[0], word[1]};
            if (bits_reversed) for (i = 0; i < 8; i = i + 1) across_the_board[i] = word[7-i];
        end
    endfunction

    reg  [24:0] A = 0;
    reg  [15:0] dq_out = 0;
    wire [15:0] DQ   = driving ? dq_out : 16'hzzzz;
    wire        CE_n = strobes_crossed ? read_n : select_n;
    wire        OE_n = strobes_crossed ? select_n : read_n;

    // The first 16 KiB hold the boot code.
    norsim_flash #(
        .PART("S29GL064N90-04"), .ADDRESS_BITS(27), .OPTIONS("fill=pattern guard=0-0x3FFF")
    ) flash (
        .A({2'b00, A}), .DQ(DQ), .CE_n(CE_n), .OE_n(OE_n), .WE_n(write_n), .RESET_n(reset_n),
        .BYTE_n(1'b1), .WP_n(1'b1), .RY_BY_n()
    );

    always @(driving) flash.host_drives({16{driving}});

    // ---- Bus cycles, which are long enough for the slowest part ----

    reg [15:0] data = 0;  // of the last read

    reg is_unwatched = 1'b0;  // the bench neither samples nor checks these reads

    task write_cycle;
        begin
            {dq_out, driving, select_n} = {across_the_board(data_out), 2'b10};
            #20 write_n = 1'b0;
            if (bug.is("short-write-pulse")) #20 write_n = 1'b1;
            else #80 write_n = 1'b1;
            #20 {driving, select_n} = 2'b01;
        end
    endtask

    task read_cycle;
        begin
            {select_n, read_n} = 2'b00;
            #60 if (bug.is("early-capture")) flash.sample;
            if (bug.is("early-capture") || bug.is("capture-before-its-mark")) data = DQ;
            #110 if (!bug.is("early-capture")) flash.sample;
            if (!bug.is("early-capture") && !bug.is("capture-before-its-mark")) data = DQ;
            data = across_the_board(data) & chip.erased;
            {select_n, read_n} = 2'b11;
        end
    endtask

    // Every pin is held as long as in a right read.
    task hasty_read_cycle;
        begin
            {select_n, read_n} = 2'b00;
            #80 data = DQ;
            #90 {select_n, read_n} = 2'b11;
        end
    endtask

    // One process makes every cycle, because Verilator copies a task into each of its callers.
    reg is_requested = 1'b0, is_write = 1'b0;

    always begin
        wait (is_requested);
        A = address_pins(address);
        if (is_write) write_cycle;
        else if (is_unwatched) hasty_read_cycle;
        else read_cycle;
        #60 is_requested = 1'b0;
    end

    task write(input [23:0] to, input [15:0] value);
        begin
            {address, data_out, is_write, is_requested} = {to, value, 2'b11};
            @(negedge is_requested);
        end
    endtask

    task read(input [23:0] from);
        begin
            {address, is_write, is_requested} = {from, 2'b01};
            @(negedge is_requested);
        end
    endtask

    // ---- The scoreboard ----

    task check(input [23:0] location, input [15:0] value);
        if (chip.is_x16) flash.check16({8'h00, location}, value);
        else flash.check8({8'h00, location}, value[7:0]);
    endtask

    // A read that the host takes for the contents of the array.
    task read_data(input [23:0] from);
        reg [15:0] previous;
        begin
            previous = data;
            read(from);
            if (bug.is("bytes-swapped")) data = {data[7:0], data[15:8]};
            if (!is_unwatched) check(from, bug.is("data-one-read-late") && from != 0 ? previous : data);
        end
    endtask

    // ---- Time ----

    time deadline_ns, poll_us;

    task pause_us(input time duration_us);
        if (duration_us > 0) #(1000 * duration_us);
    endtask

    task start_timer(input time limit_us);
        begin
            poll_us     = limit_us / 64;
            deadline_ns = $time + 1000 * limit_us;
            if (bug.is("timer-overflows")) deadline_ns = $time + (1000 * limit_us & 64'hFFFF_FFFF);
        end
    endtask

    // Ask this before a poll, so that the chip gets one more look after its time is up.
    task read_timer(output is_late);
        is_late = $time > deadline_ns && !bug.is("no-time-out");
    endtask

    // A chip that hangs takes no commands. One without RESET# has its supply switched instead.
    task restart_flash;
        begin
            if (chip.has_reset_pin) reset_n = 1'b0;
            else flash.power(1'b0);
            pause_us(50);
            if (chip.has_reset_pin) reset_n = 1'b1;
            else flash.power(1'b1);
            pause_us(100);
        end
    endtask
endmodule
