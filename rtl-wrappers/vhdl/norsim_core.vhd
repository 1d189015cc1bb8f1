-- The body of every entity of the library. It passes the pins to the model and shows the model's
-- outputs; vpi/sim/vhpi_steps.c decides when.
library ieee;
use ieee.std_logic_1164.all;

use work.norsim_link_pkg.all;

entity norsim_core is
    generic (
        PATH, PINOUT               : string;
        PART, IMAGE, OPTIONS, NAME : string;
        ADDRESS_BITS, DATA_BITS    : natural;
        CLOCKED                    : boolean := false;
        PERIOD_PS                  : integer := 0
    );
    port (
        A                        : in  std_logic_vector(ADDRESS_BITS - 1 downto 0);
        dq_in                    : in  std_logic_vector(DATA_BITS - 1 downto 0);
        dq_out                   : out std_logic_vector(DATA_BITS - 1 downto 0) := (others => 'Z');
        dq_oe                    : out std_logic_vector(15 downto 0) := (others => '0');
        CE_n, OE_n, WE_n         : in  std_logic;
        RESET_n, BYTE_n, WP_n    : in  std_logic := '1';
        ACC, AVD_n, VCC, VIO     : in  std_logic := '1';
        CLK, CE1, CE2, clock     : in  std_logic := '0';
        ready                    : out std_logic := 'Z';
        is_valid                 : out std_logic := '0';
        error_count              : out natural;
        warning_count            : out natural;
        state_text, command_text : out label_bits := (others => '0');
        violation_text           : out label_bits := (others => '0')
    );
end entity;

architecture model of norsim_core is
    impure function open_model return integer is
        variable request : call;
    begin
        request.kind         := open_instance;
        request.address_bits := ADDRESS_BITS;
        request.data_bits    := DATA_BITS;
        request.is_clocked   := CLOCKED;
        request.subject      := PERIOD_PS;
        return call_model(request, c_text(PATH) & c_text(PINOUT) & c_text(PART) & c_text(IMAGE) &
                                   c_text(OPTIONS) & c_text(NAME));
    end function;

    -- The model opens at elaboration, so a task can run at time 0 in any order of processes.
    constant norsim_instance : integer := open_model;

    -- The model inverts this through VPI when it has something to show.
    signal norsim_wake : bit;

    constant NO_PINS : inputs := (norsim_instance, (others => '0'));

    impure function passes_dq(dq : std_logic_vector; transaction : bit) return boolean is
    begin
        pass_inputs(NO_PINS, dq, ONE, ONE, DQ_ENTRY);
        return true;
    end function;
begin
    pass_pins : process (A, CE_n, OE_n, WE_n, RESET_n, BYTE_n, WP_n, ACC, AVD_n, VCC, CLK, CE1, CE2,
                         clock, VIO)
        variable pins : inputs := NO_PINS;
    begin
        pins.controls := (VIO, clock, CE2, CE1, CLK, VCC, AVD_n, ACC, WP_n, BYTE_n, RESET_n, WE_n,
                          OE_n, CE_n);
        pass_inputs(pins, A, ONE, ONE, PINS_ENTRY);
    end process;

    -- A transaction shows another driver even where the part's X hides its value. In VHDL-93, GHDL
    -- refuses 'transaction in a sensitivity list. An assertion is sensitive to all that it reads.
    pass_dq : assert passes_dq(dq_in, dq_in(0)'transaction);

    show_outputs : process
        variable pins : outputs;
        variable dq   : std_logic_vector(dq_out'range);
    begin
        pins.instance := norsim_instance;
        pass_outputs(pins, dq, ONE, ONE, OUTPUTS_ENTRY);
        if pins.shows_dq then
            dq_out   <= dq;
            is_valid <= pins.dq_valid;
        end if;
        if pins.shows_enable then
            dq_oe <= pins.dq_enable;
        end if;
        if pins.shows_ready then
            ready <= pins.ready;
        end if;
        if pins.shows_status then
            error_count    <= pins.errors;
            warning_count  <= pins.warnings;
            state_text     <= pins.state;
            command_text   <= pins.command;
            violation_text <= pins.violation;
        end if;
        if pins.has_alarm then
            wait until norsim_wake'event for pins.alarm_delay;
        else
            wait until norsim_wake'event;
        end if;
    end process;
end architecture;
