// The driver for the AMD command set. The figures named here are those of the S29GL064N's datasheet.
`timescale 1ns / 1ps

module amd_host;
    localparam [1:0] BUSY = 0, DONE = 1, FAILED = 2, TIMED_OUT = 3;

    reg [1:0] outcome;  // of the last wait

    // ---- Commands ----

    task unlock;
        begin
            board.write(chip.is_sst ? 'h5555 : 'h555, 'hAA);
            board.write(chip.is_sst ? 'h2AAA : 'h2AA, 'h55);
        end
    endtask

    task command(input [15:0] code);
        begin
            unlock;
            board.write(chip.is_sst ? 'h5555 : 'h555, code);
        end
    endtask

    // The pause covers the SST39SF's tIDA, and the time that the M29F160B takes to leave a failure.
    task read_reset;
        begin
            board.write(0, 'hF0);
            board.pause_us(10);
        end
    endtask

    // ---- Waiting ----

    task read_twice(input [23:0] address, output [15:0] toggled);
        begin
            board.read(address);
            toggled = board.data;
            board.read(address);
            toggled = toggled ^ board.data;
        end
    endtask

    // Figure 10.6. DQ6 may stop just as DQ5 rises, so DQ5 calls for a second look.
    task wait_by_toggle_bit(input [23:0] address, input time limit_us);
        reg [15:0] toggled;
        reg        is_late, hopes, despairs;
        begin
            {hopes, despairs} = {bug.is("no-second-look"), bug.is("dq5-trusted-over-dq6")};
            board.start_timer(limit_us);
            outcome = BUSY;
            while (outcome == BUSY) begin
                board.read_timer(is_late);
                read_twice(address, toggled);
                if (toggled[6] === 1'b0) begin
                    outcome = DONE;
                end else if (!chip.is_sst && board.data[5] && !bug.is("dq5-never-heeded")) begin
                    if (hopes) toggled = 0;
                    else if (!despairs) read_twice(address, toggled);
                    outcome = toggled[6] === 1'b0 ? DONE : FAILED;
                end else if (is_late && !bug.is("dq5-never-heeded")) begin
                    outcome = TIMED_OUT;
                end else begin
                    board.pause_us(board.poll_us);
                end
            end
        end
    endtask

    // Figures 10.5 and 10.1. DQ7 may change just as DQ5 or DQ1 rises, so they call for a second look.
    task wait_by_data_polling(input [23:0] address, input dq7, input time limit_us, input is_buffer);
        reg is_late, despairs;
        begin
            despairs = bug.is("dq5-trusted-over-dq7");
            board.start_timer(limit_us);
            outcome = BUSY;
            while (outcome == BUSY) begin
                board.read_timer(is_late);
                board.read(address);
                if (board.data[7] === dq7) begin
                    outcome = DONE;
                end else if (!chip.is_sst && board.data[5] || is_buffer && board.data[1]) begin
                    if (!despairs) board.read(address);
                    outcome = board.data[7] === dq7 ? DONE : FAILED;
                end else if (is_late) begin
                    outcome = TIMED_OUT;
                end else begin
                    board.pause_us(board.poll_us);
                end
            end
        end
    endtask

    // Brings the chip back to reading after a wait. Only the long reset ends an aborted buffer.
    task recover(input is_buffer);
        reg resets;
        begin
            resets = !bug.is("no-reset-after-dq5");
            case (outcome)
                FAILED: if (resets) begin
                    if (is_buffer) command('hF0);
                    else read_reset;
                end
                TIMED_OUT: board.restart_flash;
                default: if (chip.is_sst) begin
                    if (bug.is("reads-while-settling")) board.read('h18);
                    board.pause_us(1);  // until then only DQ7 and DQ6 are valid
                end
            endcase
        end
    endtask

    // ---- Programs ----

    // The other bits may turn true later than DQ7, so the data comes from a further read.
    task finish_program(input [23:0] address, input [15:0] value, input is_buffer, output ok);
        time limit_us;
        begin
            limit_us = is_buffer ? chip.buffer_max_us : chip.program_max_us;
            if (bug.is("short-program-time-out")) limit_us = limit_us / 4;
            if (bug.is("fixed-delay")) board.pause_us(20);
            else wait_by_data_polling(address, value[7], limit_us, is_buffer);
            recover(is_buffer);
            if (outcome == DONE && !bug.is("no-read-after-dq7")) board.read(address);
            if (outcome == DONE) board.check(address, board.data);
            ok = outcome == DONE && board.data === value;
        end
    endtask

    task program_one(input [23:0] address, input [15:0] value, output ok);
        begin
            command('hA0);
            board.write(address, value);
            finish_program(address, value, 1'b0, ok);
        end
    endtask

    task load_buffer(input [23:0] sector, input [23:0] first, input [23:0] last);
        reg [23:0] i;
        begin
            unlock;
            board.write(sector, 'h25);
            board.write(sector, last[15:0] - first[15:0]);
            for (i = first; i <= last; i = i + 1) board.write(sector + i, gallery_tb.record[i[4:0]]);
            board.write(sector, 'h29);
        end
    endtask

    // Programs these locations of the record in the fastest way that the part has.
    task program_range(input [23:0] sector, input [23:0] first, input [23:0] last, output ok);
        reg [23:0] at, upto;
        reg        in_bypass;
        begin
            in_bypass = chip.has_bypass && !chip.has_buffer;
            if (in_bypass) command('h20);
            ok = 1'b1;
            for (at = first; ok && at <= last; at = upto + 1) begin
                if (chip.has_buffer) begin
                    upto = bug.is("buffer-crosses-page") ? at + 15 : at | 15;
                    if (upto > last) upto = last;
                    load_buffer(sector, at, upto);
                end else begin
                    upto = at;
                    if (in_bypass) board.write(0, 'hA0);
                    else command('hA0);
                    board.write(sector + at, gallery_tb.record[at[4:0]]);
                end
                finish_program(sector + upto, gallery_tb.record[upto[4:0]], chip.has_buffer, ok);
            end
            if (in_bypass && outcome != TIMED_OUT && !bug.is("bypass-not-left")) begin
                board.write(0, 'h90);
                board.write(0, 'h00);
            end
        end
    endtask

    // ---- Erases ----

    task start_erase(input [23:0] sector);
        begin
            command('h80);
            unlock;
            board.write(sector, 'h30);
        end
    endtask

    task finish_erase(input [23:0] sector, output ok);
        begin
            wait_by_toggle_bit(sector, chip.erase_max_us);
            recover(1'b0);
            ok = outcome == DONE;
        end
    endtask

    // The handler is in the flash, so the erase must be suspended unless it is over. DQ2 goes on
    // toggling in a suspended sector, and so tells a suspend from the end of the erase. It may also
    // differ in a pair of reads that the erase ends in, so it counts only after a suspend command.
    task serve_interrupt(input [23:0] sector);
        reg [15:0] toggled;
        reg        is_suspended;
        begin
            is_suspended = 1'b0;
            read_twice(sector, toggled);
            if (toggled[6] && (chip.is_sst || !board.data[5]) && !bug.is("fetch-while-erasing")) begin
                board.write(sector, 'hB0);
                board.pause_us(40);
                read_twice(sector, toggled);
                is_suspended = !toggled[6] && toggled[2];
            end
            if (!toggled[6] || bug.is("fetch-while-erasing")) begin
                if (chip.is_sst) board.pause_us(1);
                board.read_data('h18);
                board.read_data('h19);
            end
            if (bug.is("blind-resume")) is_suspended = 1'b1;
            if (is_suspended && !bug.is("no-resume")) board.write(sector, 'h30);
        end
    endtask

    // ---- Modes ----

    // Some parts go back from CFI to autoselect if the query began there, so autoselect is left first.
    task identify(output ok);
        begin
            command('h90);
            board.pause_us(1);
            board.read(0);
            ok = board.data[7:0] === chip.manufacturer;
            if (!bug.is("one-reset-for-two-modes")) read_reset;
            if (chip.has_cfi) begin
                board.write('h55, 'h98);
                board.read('h10);
                ok = ok && board.data[7:0] === "Q";
                if (!bug.is("cfi-not-left")) read_reset;
            end
        end
    endtask

    // Only the S29GL can be protected without a high voltage. For the others, the host can only ask.
    task protect(input [23:0] sector, output ok);
        begin
            ok = 1'b1;
            if (chip.has_dyb) begin
                command('hE0);
                board.write(0, 'hA0);
                board.write(sector, 'h00);
                board.read(sector);
                ok = board.data[0] === 1'b0;
                if (ok) $display("the new sector is protected");
                if (!bug.is("protection-set-not-left")) begin
                    board.write(0, 'h90);
                    board.write(0, 'h00);
                end
            end else if (!chip.is_sst) begin
                command('h90);
                board.read(sector + 2);
                $display("the new sector is %0s", board.data[0] ? "protected" : "not protected");
                if (!bug.is("autoselect-not-left")) read_reset;
            end
        end
    endtask
endmodule
