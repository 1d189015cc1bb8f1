// A right host for each command set, into which one bug at a time can be planted.
//
// The host moves a record from an old sector to a new one, erases the old one, and protects the new
// one. It follows the datasheets' flow charts, and starts a step again if the chip fails or hangs.
//
//     iverilog -o sim $(norsim flags iverilog) regress/gallery/*.v
//     vvp -n sim +norsim.strict=yes +norsim.part=28F128J3D-75 +bug=no-read-array
//
//     +norsim.part=NAME   any asynchronous part; gallery_chip.v chooses the host to suit it
//     +bug=NAME           one of those in bugs.py. Search these files for the name to see it
//     +test_retry         the bench itself makes the first program of the new sector fail
//
// The last line is PASS or FAIL, and is only the host's own opinion. FAIL makes the exit status
// non-zero, and so does an error from the flash. No speed-up is needed, since there is no clock.
`timescale 1ns / 1ps

module gallery_tb;
    gallery_bug   bug ();
    gallery_chip  chip ();
    gallery_board board ();
    amd_host      amd ();
    intel_host    intel ();

    localparam RECORD_LENGTH = 32, ATTEMPTS = 3;

    reg [15:0] record [0:RECORD_LENGTH-1];
    reg [23:0] old_sector, new_sector;
    reg        ok = 1'b1;

    // ---- The steps of the job. Each leaves its outcome in `ok` ----

    task boot;
        reg [23:0] address;
        reg [15:0] sum;
        begin
            sum = 0;
            board.is_unwatched = bug.is("early-capture-unmarked");
            for (address = 0; address < 32; address = address + 1) begin
                board.read_data(address);
                sum = sum + board.data;
            end
            board.is_unwatched = 1'b0;
            $display("the boot code sums to %h", sum);
        end
    endtask

    task identify;
        begin
            if (chip.is_intel) intel.identify(ok);
            else amd.identify(ok);
            $display("the chip is %0s", ok ? "the right one" : "unknown");
        end
    endtask

    task load_record;
        reg [23:0] i;
        for (i = 0; i < RECORD_LENGTH; i = i + 1) begin
            board.read_data(old_sector + i);
            record[i[4:0]] = board.data;
        end
    endtask

    // Nothing on the bus of an SST39SF tells of a failure, so every erase ends with a blank check.
    task erase(input [23:0] sector, input is_interrupted);
        reg [23:0] i;
        begin
            if (chip.is_intel) intel.start_erase(sector);
            else amd.start_erase(sector);
            if (is_interrupted && chip.has_suspend) begin
                board.pause_us(200);
                if (chip.is_intel) intel.serve_interrupt(sector);
                else amd.serve_interrupt(sector);
            end
            if (sector != old_sector || !bug.is("erase-not-awaited")) begin
                if (chip.is_intel) intel.finish_erase(sector, ok);
                else amd.finish_erase(sector, ok);
                if (ok) for (i = 0; i < RECORD_LENGTH; i = i + 1) begin
                    board.read_data(sector + i);
                    ok = ok && board.data === chip.erased;
                end
            end
        end
    endtask

    // The first location says that the record is whole, so it is programmed last and by itself.
    task store_record;
        reg [23:0] i;
        begin
            if (chip.is_intel) intel.program_range(new_sector, 1, RECORD_LENGTH - 1, ok);
            else amd.program_range(new_sector, 1, RECORD_LENGTH - 1, ok);
            if (ok && chip.is_intel) intel.program_one(new_sector, record[0], ok);
            else if (ok) amd.program_one(new_sector, record[0], ok);
            for (i = 0; ok && i < RECORD_LENGTH; i = i + 1) begin
                board.read_data(new_sector + i);
                ok = board.data === record[i[4:0]];
            end
        end
    endtask

    task move_record;
        integer attempt;
        reg     is_stored, is_done;
        begin
            {is_stored, is_done} = 2'b00;
            for (attempt = 1; !is_done && attempt <= ATTEMPTS; attempt = attempt + 1) begin
                if (attempt > 1) $display("that went wrong: attempt %0d", attempt);
                ok = 1'b1;
                if (!is_stored) begin
                    if (!bug.is("no-erase")) erase(new_sector, 1'b0);
                    if (ok) store_record;
                    if (ok) $display("the record is stored");
                    is_stored = ok;
                end
                if (is_stored) begin
                    erase(old_sector, 1'b1);
                    if (ok) $display("the old sector is erased");
                    is_done = ok;
                end
            end
        end
    endtask

    task protect;
        if (chip.is_intel) intel.protect(new_sector, ok);
        else amd.protect(new_sector, ok);
    endtask

    // ---- The run ----

    // Faults count bytes, and the host counts words.
    task arm_fault;
        reg [8*64-1:0] fault;
        reg [23:0]     address;
        begin
            address = bug.is("fault-at-word-address") ? new_sector : new_sector << chip.is_x16;
            $sformat(fault, "program-fail address=%0d nth=1", address);
            board.flash.inject(fault);
        end
    endtask

    initial begin
        bug.choose;
        chip.choose;
        board.assemble;
        new_sector = chip.spare_byte_address >> chip.is_x16;
        old_sector = 2 * new_sector;
        if (bug.is("wrong-sector-size")) new_sector = new_sector / 2;
        if ($test$plusargs("test_retry")) arm_fault;

        board.pause_us(1);
        boot;
        identify;
        if (ok) load_record;
        if (ok) move_record;
        if (ok && !bug.is("erase-not-awaited")) protect;

        bug.require_planted;
        if (!ok) begin
            $display("FAIL");
            $fatal(1, "the host gave up");
        end
        $display("PASS");
        $finish;
    end
endmodule
