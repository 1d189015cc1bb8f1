// The half of a NOR controller that knows commands: it turns Wishbone accesses into the
// datasheet's command sequences and polls for their end. A bus module times the pins.
//
// The top two bits of wb_adr_i select a space; the rest is a flash address.
//
//   space       read                          write
//   0 array     the location                  program it
//   1 id        its autoselect code           queue it for the next program
//   2 erase     (wb_err_o)                    0: erase its sector; 1: erase the chip
//   3 status    {result[1:0], busy}           pulse RESET#
//
// A write is acknowledged as its operation starts. Until that ends, only a status read is
// answered; other accesses wait. `result` is that of the last program or erase:
//
//   0 ok          the location reads back right (after an erase, only that location is checked)
//   1 failed      the part reported a failure, and has been sent the reset command
//   2 timed out   the time limit passed, and RESET# has been pulsed
//   3 mismatch    the part finished, but the location reads back wrong
//
// Queued words and the program that follows them go through the part's write buffer. wb_err_o
// refuses a word outside the first one's page of BUFFER_WORDS, and one that would fill the queue.
`timescale 1ns / 1ps

module wb_nor_core #(
    parameter ADDRESS_BITS      = 20,
    parameter DATA_BITS         = 16,
    parameter CYCLES_PER_US     = 50,
    parameter POLL_CYCLES       = 16,
    parameter PROGRAM_LIMIT_US  = 2000,
    parameter SECTOR_LIMIT_US   = 60000000,
    parameter CHIP_LIMIT_US     = 34'd10000000000,
    parameter [0:0] CONFIGURE   = 0,           // write `configuration` after every reset
    parameter BUFFER_WORDS      = 0,
    parameter BUFFER_LIMIT_US   = 10000
) (
    input  wire                    clk,
    input  wire                    rst,

    input  wire                    wb_cyc_i,
    input  wire                    wb_stb_i,
    input  wire                    wb_we_i,
    input  wire [ADDRESS_BITS+1:0] wb_adr_i,
    input  wire [DATA_BITS-1:0]    wb_dat_i,
    output reg  [DATA_BITS-1:0]    wb_dat_o,
    output reg                     wb_ack_o,
    output reg                     wb_err_o,
    output wire                    busy,

    input  wire [7:0]              configuration,  // A19..A12 of the MBM29BS12DH's command
    output wire                    polling,        // others may read banks that are not busy
    output wire                    erasing_chip,
    input  wire                    other_reading,  // holds RESET# back

    // One flash cycle: the request stands until bus_done.
    output wire                    bus_request,
    output reg                     bus_write,
    output reg  [ADDRESS_BITS-1:0] bus_address,
    output reg  [DATA_BITS-1:0]    bus_write_data,
    input  wire [DATA_BITS-1:0]    bus_read_data,
    input  wire                    bus_done,
    output reg                     flash_reset_n = 1'b0,
    output wire                    bus_reads_array
);
    generate
        if (POLL_CYCLES < 1 || CYCLES_PER_US < 1) begin : bad_parameter
            POLL_CYCLES_and_CYCLES_PER_US_must_be_at_least_1 stop ();
        end
        if (BUFFER_WORDS > 256 || (BUFFER_WORDS & BUFFER_WORDS - 1) != 0) begin : bad_buffer
            BUFFER_WORDS_must_be_a_power_of_2_up_to_256 stop ();
        end
    endgenerate

    localparam RESET_US = 50;  // covers tRP, tREADY and, at power-up, tVCS
    localparam WAKE_US  = 1;   // tRH
    localparam ABORT_US = 10;  // ST's parts take this long to leave a failed operation

    localparam [1:0] ARRAY = 0, ID = 1, ERASE = 2, STATUS = 3;
    localparam [1:0] OK = 0, FAILED = 1, TIMED_OUT = 2, MISMATCH = 3;

    // Each operation goes by its command code.
    localparam [7:0] AUTOSELECT = 8'h90, PROGRAM = 8'hA0, SECTOR_ERASE = 8'h30,
                     CHIP_ERASE = 8'h10, SET_CONFIGURATION = 8'hC0,
                     ERASE_SETUP = 8'h80, READ_RESET = 8'hF0,
                     WRITE_TO_BUFFER = 8'h25, PROGRAM_BUFFER = 8'h29;

    // States from READ on are one flash cycle each.
    localparam [4:0] IDLE = 0, RESET = 1, WAKE = 2, PAUSE = 3, ABORT = 4,
                     READ = 5, UNLOCK_1 = 6, UNLOCK_2 = 7, SETUP = 8, COMMAND = 9, DATA = 10,
                     POLL = 11, RECHECK = 12, READ_BACK = 13, READ_ID = 14, LEAVE = 15,
                     COUNT = 16, LOAD = 17, CONFIRM = 18;

    reg [4:0]              state;
    reg [7:0]              operation;
    reg                    needs_setup;  // an erase unlocks twice, with 80h in between
    reg [ADDRESS_BITS-1:0] address;
    reg [DATA_BITS-1:0]    data;         // what the location holds after success
    reg [1:0]              result;

    assign busy         = state != IDLE;
    assign polling      = state == PAUSE || state == POLL;
    assign erasing_chip = operation == CHIP_ERASE;
    assign bus_request  = state >= READ;
    assign bus_reads_array = state == READ;

    // ---- The words that wait for a buffer program ----

    localparam QUEUE_WORDS = BUFFER_WORDS > 2 ? BUFFER_WORDS : 2;
    localparam QUEUE_BITS  = $clog2(QUEUE_WORDS);

    reg [QUEUE_BITS+DATA_BITS-1:0] queue [0:QUEUE_WORDS-1];  // the place in the page, and the word
    reg [QUEUE_BITS-1:0]           queued, loaded;
    reg [ADDRESS_BITS-1:QUEUE_BITS] page;

    wire [QUEUE_BITS+DATA_BITS-1:0] next_word = queue[loaded];
    wire queue_is_full = BUFFER_WORDS < 2 || &queued;
    wire leaves_page   = queued != 0 && wb_adr_i[ADDRESS_BITS-1:QUEUE_BITS] != page;

    task queue_word;
        begin
            queue[queued] <= {wb_adr_i[QUEUE_BITS-1:0], wb_dat_i};
            page          <= wb_adr_i[ADDRESS_BITS-1:QUEUE_BITS];
            queued        <= queued + 1'b1;
        end
    endtask

    // ---- The cycle that each state puts on the bus ----

    // The upper address bits stay, since a burst part takes its bank and configuration from them.
    task command(input [11:0] low_address, input [7:0] code);
        begin
            bus_write           = 1'b1;
            bus_address[11:0]   = low_address;
            bus_write_data      = 0;
            bus_write_data[7:0] = code;
        end
    endtask

    always @(state, operation, address, data, queued, next_word) begin
        bus_write      = state == DATA || state == LOAD;
        bus_address    = address;
        bus_write_data = data;
        case (state)
            UNLOCK_1: command(12'h555, 8'hAA);
            UNLOCK_2: command(12'h2AA, 8'h55);
            SETUP:    command(12'h555, ERASE_SETUP);
            COMMAND:  command(12'h555, operation);  // no sector is smaller than 1000h
            LEAVE:    command(12'h555, READ_RESET);
            COUNT:    begin command(12'h555, 0); bus_write_data[QUEUE_BITS-1:0] = queued; end
            LOAD:     {bus_address[QUEUE_BITS-1:0], bus_write_data} = next_word;
            CONFIRM:  command(12'h555, PROGRAM_BUFFER);
            default:  ;
        endcase
    end

    // ---- Timers ----

    localparam DIVIDER_BITS = $clog2(CYCLES_PER_US + 1);
    localparam PAUSE_BITS   = $clog2(POLL_CYCLES + 1);

    // The largest part may take longer over a chip erase than 32 bits can count.
    /* verilator lint_off WIDTH */
    localparam [33:0] PROGRAM_LIMIT = PROGRAM_LIMIT_US, BUFFER_LIMIT = BUFFER_LIMIT_US,
                      SECTOR_LIMIT = SECTOR_LIMIT_US, CHIP_LIMIT = CHIP_LIMIT_US;
    /* verilator lint_on WIDTH */

    reg [DIVIDER_BITS-1:0] divider;
    reg [33:0]             left_us;
    reg [PAUSE_BITS-1:0]   pause_left;
    wire                   expired = left_us == 0;

    task start_timer(input [33:0] duration_us);
        begin
            left_us <= duration_us;
            divider <= CYCLES_PER_US[DIVIDER_BITS-1:0];
        end
    endtask

    // ---- Sequencer ----

    wire [1:0] space       = wb_adr_i[ADDRESS_BITS+:2];
    wire       selected    = wb_cyc_i && wb_stb_i && !wb_ack_o && !wb_err_o;
    wire       queues      = space == ID && wb_we_i;
    wire       has_no_room = !busy && (leaves_page || queues && queue_is_full);
    wire       refused     = wb_we_i ? (queues || space == ARRAY) && has_no_room : space == ERASE;
    wire       status_read = space == STATUS && !wb_we_i;
    wire       accepted    = selected && !busy && !refused && !status_read;
    wire       dq7_is_true = bus_read_data[7] == data[7];
    wire       buffered    = operation == WRITE_TO_BUFFER;
    wire       shows_error = bus_read_data[5] || buffered && bus_read_data[1];

    task start_reset;
        begin
            start_timer(RESET_US);
            state  <= RESET;
            queued <= 0;
        end
    endtask

    task pulse_reset;
        if (other_reading) begin
            start_timer(RESET_US);
        end else if (!expired) begin
            flash_reset_n <= 1'b0;
        end else begin
            flash_reset_n <= 1'b1;
            start_timer(WAKE_US);
            state <= WAKE;
        end
    endtask

    task start_command(input [7:0] code);
        begin
            operation   <= code;
            needs_setup <= code == SECTOR_ERASE || code == CHIP_ERASE;
            state       <= UNLOCK_1;
        end
    endtask

    task start_access;
        begin
            address <= wb_adr_i[ADDRESS_BITS-1:0];
            data    <= space == ERASE ? {DATA_BITS{1'b1}} : wb_dat_i;
            case (space)
                ARRAY:  if (wb_we_i) start_command(queued != 0 ? WRITE_TO_BUFFER : PROGRAM);
                        else state <= READ;
                ID:     if (wb_we_i) queue_word; else start_command(AUTOSELECT);
                ERASE:  start_command(wb_dat_i[0] ? CHIP_ERASE : SECTOR_ERASE);
                STATUS: start_reset;
            endcase
        end
    endtask

    task start_polling(input [33:0] limit_us);
        begin
            start_timer(limit_us);
            state <= PAUSE;
        end
    endtask

    task after_command;
        case (operation)
            AUTOSELECT:      state <= READ_ID;
            PROGRAM:         state <= DATA;
            WRITE_TO_BUFFER: begin loaded <= 0; state <= COUNT; end
            SECTOR_ERASE:    start_polling(SECTOR_LIMIT);
            CHIP_ERASE:      start_polling(CHIP_LIMIT);
            default:         state <= IDLE;
        endcase
    endtask

    task after_load;
        begin
            loaded <= loaded + 1'b1;
            if (loaded + 1'b1 == queued) state <= DATA;
        end
    endtask

    // The datasheet's data polling algorithm, with a time limit of our own.
    task after_poll;
        if (dq7_is_true) begin
            state <= READ_BACK;  // the other bits may turn true later than DQ7
        end else if (state == RECHECK) begin
            result <= FAILED;
            if (buffered) start_command(READ_RESET);  // an aborted buffer needs the long form
            else state <= LEAVE;
        end else if (shows_error) begin
            state <= RECHECK;    // DQ7 may have changed together with DQ5 or DQ1
        end else if (expired) begin
            result <= TIMED_OUT;
            start_reset;         // a busy part ignores commands
        end else begin
            state <= PAUSE;
        end
    endtask

    task after_read_back;
        begin
            result <= bus_read_data == data ? OK : MISMATCH;
            state  <= IDLE;
        end
    endtask

    task after_leave;
        begin
            start_timer(ABORT_US);
            state <= operation == AUTOSELECT ? IDLE : ABORT;
        end
    endtask

    task after_cycle;
        case (state)
            UNLOCK_1:      state <= UNLOCK_2;
            UNLOCK_2:      state <= needs_setup ? SETUP : COMMAND;
            SETUP:         begin needs_setup <= 1'b0; state <= UNLOCK_1; end
            COMMAND:       after_command;
            COUNT:         state <= LOAD;
            LOAD:          after_load;
            DATA:          if (buffered) state <= CONFIRM;
                           else start_polling(PROGRAM_LIMIT);
            CONFIRM:       begin queued <= 0; start_polling(BUFFER_LIMIT); end
            POLL, RECHECK: after_poll;
            READ_BACK:     after_read_back;
            READ_ID:       state <= LEAVE;
            LEAVE:         after_leave;
            default:       state <= IDLE;
        endcase
    endtask

    task after_wake;
        if (CONFIGURE) begin
            address        <= 0;
            address[19:12] <= configuration;
            start_command(SET_CONFIGURATION);
        end else begin
            state <= IDLE;
        end
    endtask

    always @(posedge clk) begin
        if (!expired) begin
            if (divider == 1) start_timer(left_us - 1'b1);
            else divider <= divider - 1'b1;
        end
        pause_left <= state == PAUSE ? pause_left - 1'b1 : POLL_CYCLES[PAUSE_BITS-1:0];

        if (rst) begin
            result        <= OK;
            flash_reset_n <= 1'b0;
            start_reset;
        end else begin
            case (state)
                IDLE:    if (accepted) start_access;
                RESET:   pulse_reset;
                WAKE:    if (expired) after_wake;
                PAUSE:   if (pause_left == 1) state <= POLL;
                ABORT:   if (expired) state <= IDLE;
                default: if (bus_done) after_cycle;
            endcase
        end
    end

    // ---- Wishbone replies ----

    reg  reader_waits;  // falls if the master gives up, so that its next access gets no stale data
    wire data_arrives = bus_done && (state == READ || state == READ_ID);

    always @(posedge clk) begin
        reader_waits <= !rst && (accepted || (reader_waits && selected));
        wb_err_o     <= !rst && selected && refused;
        wb_ack_o     <= !rst && selected &&
                        (status_read || (wb_we_i ? accepted : reader_waits && data_arrives));
        wb_dat_o     <= status_read ? {{DATA_BITS - 3{1'b0}}, result, busy} : bus_read_data;
    end
endmodule
