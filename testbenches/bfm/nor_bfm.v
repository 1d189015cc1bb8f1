// A bus-functional model for asynchronous NOR flash: one task per bus cycle or command.
// Addresses count words on a 16-bit bus and bytes on an 8-bit one. Call from one process at a time.
// A J3 takes A on its A1 and up in word mode, and on its A0 and up with BYTE_MODE.
// The model has no RESET# pin, so after an operation has timed out the bench must reset the chip.
`timescale 1ns / 1ps

module nor_bfm #(
    parameter ADDRESS_BITS = 20,
    parameter DATA_BITS    = 16,  // 8 for an x8-only part, or with BYTE_MODE
    parameter BYTE_MODE    = 0,   // an x8/x16 part with BYTE# low: wire A[0] to its DQ15
    parameter SST          = 0    // an SST39 part, which unlocks at 5555h, has no DQ5, and needs 1 us to settle
) (
    output reg  [ADDRESS_BITS-1:0] A = 0,
    inout  wire [DATA_BITS-1:0]    DQ,
    output reg                     CE_n = 1'b1,
    output reg                     OE_n = 1'b1,
    output reg                     WE_n = 1'b1
);
    /*verilator no_inline_module*/  // or its delays would take the top module's time unit

    // Assign to these between cycles. As they stand they suit every asynchronous part.
    real setup_ns = 10;     // address, data and CE# before WE# falls
    real pulse_ns = 80;     // WE# low
    real hold_ns  = 20;     // address, data and CE# after WE# rises
    real read_ns  = 150;    // address, CE# and OE# before DQ is captured
    real idle_ns  = 50;     // CE# high after each cycle
    real poll_ns  = 1000;   // first pause between status reads; later ones grow
    real limit_ns = 1e13;   // a program or erase that takes longer has failed

    reg ok = 1'b1;          // whether the last program or erase succeeded

    // For the bench to pass on to the flash, which then checks more:
    //     always @(host.driven) flash.host_drives(host.driven);
    //     always @(host.captured) flash.sample;
    wire [15:0] driven;
    event       captured;

    // ---- Bus cycles ----

    reg [DATA_BITS-1:0] data_out;
    reg                 driving = 1'b0;

    assign DQ = driving ? data_out : {DATA_BITS{1'bz}};
    assign driven = driving ? 16'hFFFF >> (16 - DATA_BITS) : 16'h0000;

    task write(input [ADDRESS_BITS-1:0] address, input [DATA_BITS-1:0] data);
        begin
            {A, data_out, driving, CE_n} = {address, data, 1'b1, 1'b0};
            pause(setup_ns);
            WE_n = 1'b0;
            pause(pulse_ns);
            WE_n = 1'b1;
            pause(hold_ns);
            {driving, CE_n} = 2'b01;
            pause(idle_ns);
        end
    endtask

    task read(input [ADDRESS_BITS-1:0] address, output [DATA_BITS-1:0] data);
        begin
            {A, CE_n, OE_n} = {address, 1'b0, 1'b0};
            pause(read_ns);
            data = DQ;
            ->captured;
            {CE_n, OE_n} = 2'b11;
            pause(idle_ns);
        end
    endtask

    // Three faults of Verilator 5.006 shape this. A delay in a task takes its caller's time unit,
    // a real one wraps at 32 bits, and dumps miss what follows a wait that ends its block.
    /* verilator lint_off REALCVT */
    /* verilator lint_off ZERODLY */
    real delay_ns = 0;
    time whole_ns;
    reg  pausing = 1'b0;

    always begin
        wait (pausing);
        whole_ns = $floor(delay_ns);
        if (whole_ns > 0) #(whole_ns);
        if (delay_ns > whole_ns) #(delay_ns - whole_ns);
        pausing = 1'b0;
    end

    task pause(input real duration_ns);
        if (duration_ns > 0) begin
            delay_ns = duration_ns;
            pausing  = 1'b1;
            @(negedge pausing);
            delay_ns = 0;
        end
    endtask
    /* verilator lint_on REALCVT */
    /* verilator lint_on ZERODLY */

    // ---- AMD's commands ----

    localparam [ADDRESS_BITS-1:0] UNLOCK_1 = SST != 0 ? 'h5555 : BYTE_MODE != 0 ? 'hAAA : 'h555;
    localparam [ADDRESS_BITS-1:0] UNLOCK_2 = SST != 0 ? 'h2AAA : BYTE_MODE != 0 ? 'h555 : 'h2AA;
    localparam [DATA_BITS-1:0]    ERASED   = {DATA_BITS{1'b1}};

    task unlock;
        begin
            write(UNLOCK_1, 'hAA);
            write(UNLOCK_2, 'h55);
        end
    endtask

    task command(input [DATA_BITS-1:0] code);
        begin
            unlock;
            write(UNLOCK_1, code);
        end
    endtask

    task read_reset;
        write(0, 'hF0);
    endtask

    task identify(output [DATA_BITS-1:0] manufacturer, output [DATA_BITS-1:0] device);
        begin
            command('h90);
            read(0, manufacturer);
            read(BYTE_MODE != 0 ? 2 : 1, device);
            read_reset;
        end
    endtask

    task program_word(input [ADDRESS_BITS-1:0] address, input [DATA_BITS-1:0] data);
        begin
            command('hA0);
            write(address, data);
            wait_done(address, data);
        end
    endtask

    task erase_sector(input [ADDRESS_BITS-1:0] address);
        begin
            command('h80);
            unlock;
            write(address, 'h30);
            wait_done(address, ERASED);
        end
    endtask

    task erase_chip;
        begin
            command('h80);
            command('h10);
            wait_done(0, ERASED);
        end
    endtask

    // Polls until DQ6 stops toggling, then sets `ok` if the location holds `expected`. The pauses
    // grow with the wait, so that a long erase takes few cycles.
    task wait_done(input [ADDRESS_BITS-1:0] address, input [DATA_BITS-1:0] expected);
        reg [DATA_BITS-1:0] data;
        reg                 toggling;
        real                waited_ns, pause_ns;
        begin
            waited_ns = 0;
            read_toggle(address, data, toggling);
            while (toggling && !shows_dq5(data) && waited_ns < limit_ns) begin
                pause_ns = poll_ns + waited_ns / 8;
                pause(pause_ns);
                read_toggle(address, data, toggling);
                waited_ns = waited_ns + pause_ns + 2 * (read_ns + idle_ns);
            end
            if (toggling) read_toggle(address, data, toggling);  // it may have ended as DQ5 rose
            if (toggling && shows_dq5(data)) begin
                read_reset;
                pause(10000);  // ST's parts take this long to leave a failed operation
            end
            if (!toggling && SST != 0) pause(1000);
            if (!toggling) read(address, data);
            ok = !toggling && data === expected;
        end
    endtask

    function shows_dq5(input [DATA_BITS-1:0] data);
        shows_dq5 = SST == 0 && data[5];
    endfunction

    task read_toggle(input [ADDRESS_BITS-1:0] address, output [DATA_BITS-1:0] data, output toggling);
        reg earlier_dq6;
        begin
            read(address, data);
            earlier_dq6 = data[6];
            read(address, data);
            toggling = data[6] !== earlier_dq6;
        end
    endtask

    // ---- Intel's commands ----

    reg [7:0]           status = 8'h80;  // the status register after the last operation
    reg [DATA_BITS-1:0] buffer [0:255];  // what intel_program_buffer programs

    task intel_read_array(input [ADDRESS_BITS-1:0] address);
        write(address, 'hFF);
    endtask

    task intel_identify(output [DATA_BITS-1:0] manufacturer, output [DATA_BITS-1:0] device);
        begin
            write(0, 'h90);
            read(0, manufacturer);
            read(BYTE_MODE != 0 ? 2 : 1, device);
            intel_read_array(0);
        end
    endtask

    task intel_program_word(input [ADDRESS_BITS-1:0] address, input [DATA_BITS-1:0] data);
        intel_operation(address, 'h40, data);
    endtask

    task intel_program_buffer(input [ADDRESS_BITS-1:0] address, input integer count);
        integer i;
        begin
            write(address, 'hE8);
            write(address, count[DATA_BITS-1:0] - 1'b1);
            for (i = 0; i < count; i = i + 1) write(address + i[ADDRESS_BITS-1:0], buffer[i]);
            write(address, 'hD0);
            intel_wait_done(address);
        end
    endtask

    task intel_erase_block(input [ADDRESS_BITS-1:0] address);
        intel_operation(address, 'h20, 'hD0);
    endtask

    task intel_lock_block(input [ADDRESS_BITS-1:0] address);
        intel_operation(address, 'h60, 'h01);
    endtask

    task intel_clear_locks(input [ADDRESS_BITS-1:0] address);
        intel_operation(address, 'h60, 'hD0);
    endtask

    task intel_operation(input [ADDRESS_BITS-1:0] address, input [DATA_BITS-1:0] setup,
                         input [DATA_BITS-1:0] confirm);
        begin
            write(address, setup);
            write(address, confirm);
            intel_wait_done(address);
        end
    endtask

    // Polls SR7, then sets `status` and `ok`, clears any error and returns to the array.
    task intel_wait_done(input [ADDRESS_BITS-1:0] address);
        reg [DATA_BITS-1:0] data;
        real                waited_ns, pause_ns;
        begin
            waited_ns = 0;
            read(address, data);
            while (data[7] !== 1'b1 && waited_ns < limit_ns) begin
                pause_ns = poll_ns + waited_ns / 8;
                pause(pause_ns);
                read(address, data);
                waited_ns = waited_ns + pause_ns + read_ns + idle_ns;
            end
            status = data[7] === 1'b1 ? data[7:0] : 8'h00;  // the other bits float while it is busy
            ok = (status & 8'hBA) == 8'h80;
            if (status[7] && !ok) write(address, 'h50);
            if (status[7]) intel_read_array(address);
        end
    endtask
endmodule
