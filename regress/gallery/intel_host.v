// The driver for the Intel command set. The figures named here are those of the J3's datasheet.
`timescale 1ns / 1ps

module intel_host;
    localparam [7:0] SR5_ERASE = 8'h20, SR4_PROGRAM = 8'h10, SR3_VPEN = 8'h08, SR1_LOCKED = 8'h02;
    localparam LOCK_MAX_US = 60, SUSPEND_MAX_US = 20;

    reg is_ready;  // after the last wait

    // ---- Waiting ----

    // The other bits of the status register mean nothing until SR7 is 1.
    task wait_for_sr7(input [23:0] address, input time limit_us);
        reg is_late;
        begin
            board.start_timer(limit_us);
            {is_ready, is_late} = 2'b00;
            while (!is_ready && !is_late) begin
                board.read_timer(is_late);
                board.read(address);
                is_ready = board.data[7] === 1'b1;
                if (!is_ready) board.pause_us(board.poll_us);
            end
        end
    endtask

    // The full status check of figures 22 and 23. It leaves the chip reading its array.
    task finish(input [23:0] address, input time limit_us, output ok);
        reg [7:0] errors;
        begin
            wait_for_sr7(address, limit_us);
            errors = board.data[7:0] & (SR5_ERASE | SR4_PROGRAM | SR3_VPEN | SR1_LOCKED);
            if (bug.is("sr4-ignored")) errors = errors & ~SR4_PROGRAM;
            if (bug.is("sr5-ignored")) errors = errors & ~SR5_ERASE;
            ok = is_ready && errors === 0;
            if (!is_ready) begin
                board.restart_flash;
            end else begin
                if (!ok && !bug.is("status-not-cleared")) board.write(address, 'h50);
                if (!bug.is("no-read-array")) board.write(address, 'hFF);
            end
        end
    endtask

    // ---- Programs ----

    // Figure 23.
    task program_one(input [23:0] address, input [15:0] value, output ok);
        begin
            board.write(address, 'h40);
            board.write(address, value);
            finish(address, chip.program_max_us, ok);
            if (ok) board.check(address, value);
        end
    endtask

    // Figure 21, for these locations of the record. No buffer crosses a boundary of 16 words.
    task program_range(input [23:0] block, input [23:0] first, input [23:0] last, output ok);
        reg [23:0] at, upto, i;
        begin
            ok = 1'b1;
            for (at = first; ok && at <= last; at = upto + 1) begin
                upto = (at | 15) < last ? at | 15 : last;
                board.write(block, 'hE8);
                board.read(block);
                ok = board.data[7] === 1'b1;  // an idle chip always has a buffer free
                if (ok) begin
                    board.write(block, upto[15:0] - at[15:0] + {15'h0, bug.is("count-not-less-one")});
                    for (i = at; i <= upto; i = i + 1) board.write(block + i, gallery_tb.record[i[4:0]]);
                    board.write(block, 'hD0);
                    finish(block, chip.buffer_max_us, ok);
                end
            end
        end
    endtask

    // ---- Erases ----

    // Figure 25. A CPU that runs this from the flash fetches its next instructions between the writes.
    task start_erase(input [23:0] block);
        begin
            board.write(block, 'h20);
            if (bug.is("driver-runs-from-flash")) begin
                board.read('h30);
                board.read('h31);
            end
            board.write(block, 'hD0);
        end
    endtask

    task finish_erase(input [23:0] block, output ok);
        finish(block, bug.is("typical-erase-time-out") ? 2_000_000 : chip.erase_max_us, ok);
    endtask

    // Figure 26. The handler is in the flash, so the erase must be suspended unless it is over.
    task serve_interrupt(input [23:0] block);
        reg is_suspended;
        begin
            board.read(block);
            if (board.data[7] !== 1'b1) board.write(block, 'hB0);
            wait_for_sr7(block, SUSPEND_MAX_US);
            is_suspended = is_ready && board.data[6];
            if (is_ready) begin
                board.write(block, 'hFF);
                board.read_data('h18);
                board.read_data('h19);
                if (is_suspended && !bug.is("no-resume")) board.write(block, 'hD0);
                else board.write(block, 'h70);
            end
        end
    endtask

    // ---- Modes ----

    task identify(output ok);
        begin
            board.write(0, 'h90);
            board.read(0);
            ok = board.data[7:0] === chip.manufacturer;
            board.write('h55, 'h98);
            board.read('h10);
            ok = ok && board.data[7:0] === "Q";
            if (!bug.is("cfi-not-left")) board.write(0, 'hFF);
        end
    endtask

    // Figure 27, and then a look at the lock bit.
    task protect(input [23:0] block, output ok);
        begin
            board.write(block, 'h60);
            board.write(block, 'h01);
            finish(block, LOCK_MAX_US, ok);
            if (ok) begin
                board.write(block, 'h90);
                board.read(block + 2);
                ok = board.data[0] === 1'b1;
                if (ok) $display("the new sector is protected");
                if (!bug.is("identifier-not-left")) board.write(block, 'hFF);
            end
        end
    endtask
endmodule
