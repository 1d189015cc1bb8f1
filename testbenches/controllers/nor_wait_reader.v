// Streams any number of words from any address of a G18 or P30, in one continuous burst. After a
// reset it resets the flash and sets its read configuration register.
//
// The flash's CLK is the inverse of `clk`, so outputs that change on the rising edge have half a
// period of both setup and hold. DQ and WAIT are captured on the flash's own edge. Only WAIT says
// which edges carry a word: it covers the latency, and the stall at the end of a word line.
`timescale 1ns / 1ps

module nor_wait_reader #(
    // `norsim cycles PART --clock 100MHz` prints the word. WAIT must be active low, with the data.
    parameter [15:0] CONFIGURATION = 16'h5007,
    parameter        MULTIPLEXED   = 0
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        follow_wait,  // 0 counts the latency instead, which is the usual mistake

    output wire        idle,
    input  wire        start,        // taken while idle
    input  wire [25:0] address,
    input  wire [15:0] words,        // 1 or more
    output reg  [15:0] data,
    output reg         data_valid,

    output wire        flash_clk,
    output reg  [25:0] flash_a = 0,
    output reg  [15:0] flash_dq_o = 0,
    output reg         flash_dq_oe = 1'b0,
    input  wire [15:0] flash_dq_i,
    output reg         flash_ce_n = 1'b1,
    output reg         flash_oe_n = 1'b1,
    output reg         flash_we_n = 1'b1,
    output reg         flash_adv_n = 1'b1,
    output reg         flash_rst_n = 1'b0,
    input  wire        flash_wait,
    output wire        flash_capture
);
    localparam [2:0] RESET = 0, PAUSE = 1, WRITE = 2, IDLE = 3, READ = 4, RECOVER = 5;

    // These counts suit a clock of up to 133 MHz. A pause covers tPLPH, tPHWL or tWHQV.
    localparam [4:0] PAUSE_END = 20, WE_FALLS = 2, WE_RISES = 8;
    // OE# falls a clock after the address has gone, and WAIT needs tGLTV from then.
    localparam [4:0] OE_FALLS = 2, WAIT_IS_VALID = 3;
    localparam [4:0] FIRST_WORD = {1'b0, CONFIGURATION[14:11]} + 5'd1;

    reg [2:0]  phase = RESET;
    reg [4:0]  step = 0;  // clocks into the phase; in a read, the number of the flash's next edge
    reg [1:0]  writes_done = 0;
    reg [15:0] words_left;
    reg        captured;
    reg [15:0] captured_data;

    assign idle          = phase == IDLE;
    assign flash_clk     = !clk;
    assign flash_capture = phase == READ &&
                           (follow_wait ? step >= WAIT_IS_VALID && flash_wait : step >= FIRST_WORD);

    always @(negedge clk) begin
        captured      <= flash_capture;
        captured_data <= flash_dq_i;
    end

    task enter(input [2:0] next);
        {phase, step} <= {next, 5'd0};
    endtask

    task begin_cycle(input [2:0] kind, input [25:0] cycle_address);
        begin
            {flash_a, flash_dq_o}     <= {cycle_address, cycle_address[15:0]};
            {flash_ce_n, flash_adv_n} <= 2'b00;
            flash_dq_oe               <= MULTIPLEXED != 0;
            enter(kind);
        end
    endtask

    task end_cycle(input [2:0] next);
        begin
            {flash_ce_n, flash_oe_n, flash_we_n, flash_adv_n, flash_dq_oe} <= 5'b11110;
            enter(next);
        end
    endtask

    // The configuration is the address of both writes, 60h and then 03h.
    task write_step;
        begin
            flash_adv_n <= 1'b1;
            if (step + 1 == WE_FALLS) begin
                {flash_we_n, flash_dq_oe} <= 2'b01;
                flash_dq_o <= writes_done == 0 ? 16'h0060 : 16'h0003;
            end
            if (step + 1 == WE_RISES) flash_we_n <= 1'b1;
            if (step == WE_RISES) begin
                writes_done <= writes_done + 1'b1;
                end_cycle(PAUSE);
            end
        end
    endtask

    task read_step;
        begin
            {flash_adv_n, flash_dq_oe} <= 2'b10;
            if (step + 1 == OE_FALLS) flash_oe_n <= 1'b0;
            if (captured) begin
                {data, data_valid} <= {captured_data, 1'b1};
                words_left <= words_left - 1'b1;
                if (words_left == 1) end_cycle(RECOVER);
            end
        end
    endtask

    always @(posedge clk) begin
        data_valid <= 1'b0;
        if (!(&step)) step <= step + 1'b1;
        if (rst) begin
            {flash_rst_n, writes_done} <= 0;
            end_cycle(RESET);
        end else begin
            case (phase)
                RESET: if (step == PAUSE_END) begin flash_rst_n <= 1'b1; enter(PAUSE); end
                PAUSE: if (step == PAUSE_END) begin
                    if (writes_done == 2) enter(IDLE);
                    else begin_cycle(WRITE, {10'd0, CONFIGURATION});
                end
                WRITE: write_step;
                IDLE:  if (start) begin words_left <= words; begin_cycle(READ, address); end
                READ:  read_step;
                default: enter(IDLE);
            endcase
        end
    end
endmodule
