-- Every entity shares its pins with a norsim_device that holds the same part, and both must show
-- the same outputs. test_entities.py fills in the sockets. The bench is VHDL-93.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

library norsim;

entity tb is
end entity;

architecture bench of tb is
    subtype word is std_logic_vector(15 downto 0);

    signal a                     : std_logic_vector(31 downto 0) := (others => '0');
    signal host_dq               : word := (others => 'Z');
    signal ce_n, oe_n, we_n      : std_logic := '1';
    signal reset_n, byte_n, wp_n : std_logic := '1';
    signal acc, adv_n            : std_logic := '1';
    signal clk, low              : std_logic := '0';
    signal broken                : std_logic_vector(15 downto 0) := (others => '0'); -- supply pins
    signal whole                 : std_logic_vector(15 downto 0);
    signal done                  : boolean;

    -- Runs once in each time step, when everything has settled.
    procedure compare(
        name : string; signal dq, twin_dq : word; signal ready, twin_ready : std_logic;
        has_ready : boolean; valid_reads : inout natural; was_ready_driven : inout boolean) is
    begin
        if now = 0 ns then
            return;
        end if;
        assert dq = twin_dq report name & ": DQ differs" severity failure;
        assert ready = twin_ready or not has_ready report name & ": ready differs" severity failure;
        valid_reads      := valid_reads + boolean'pos(oe_n = '0' and not is_x(dq(7 downto 0)));
        was_ready_driven := was_ready_driven or ready /= 'Z' or not has_ready;
        if done then
            assert valid_reads > 32 and was_ready_driven
                report name & ": the stimulus is too tame" severity failure;
            report name & " is like its twin";
        end if;
    end procedure;
begin
    whole <= not broken;

    -- SOCKETS

    process
        -- A cycle that suits a multiplexed bus too.
        procedure cycle(address : std_logic_vector(31 downto 0); data : word; is_write : boolean) is
        begin
            a       <= address;
            host_dq <= address(15 downto 0);
            ce_n    <= '0';
            adv_n   <= '0';
            wait for 50 ns;
            adv_n <= '1';
            wait for 50 ns;
            host_dq <= data;
            wait for 50 ns;
            if is_write then
                we_n <= '0';
            else
                oe_n <= '0';
            end if;
            wait for 200 ns;
            we_n <= '1';
            oe_n <= '1';
            wait for 50 ns;
            ce_n <= '1';
            wait for 300 ns;
        end procedure;

        procedure write_word(address : natural; data : word) is
        begin
            cycle(std_logic_vector(to_unsigned(address, 32)), data, true);
        end procedure;

        procedure read_word(address_bit : natural; a_minus_1 : std_logic := 'Z') is
        begin
            cycle(std_logic_vector(shift_left(to_unsigned(1, 32), address_bit)),
                  (15 => a_minus_1, others => 'Z'), false);
        end procedure;

        -- With the commands of each command set in turn.
        procedure program_word(address_bit : natural) is
        begin
            for shift in 0 to 1 loop
                write_word(16#5555# / 16 ** shift, x"00AA");
                write_word(16#2AAA# / 16 ** shift, x"0055");
                write_word(16#5555# / 16 ** shift, x"00A0");
                write_word(2 ** address_bit, x"0000");
            end loop;
            write_word(2 ** address_bit, x"0040");
            write_word(2 ** address_bit, x"0000");
            read_word(address_bit);
            wait for 1 ms;
            write_word(0, x"00F0");
            write_word(0, x"00FF");
            read_word(address_bit);
        end procedure;

        procedure pull_low(signal pin : out std_logic; address_bit : natural) is
        begin
            pin <= '0';
            wait for 1 us;
            read_word(address_bit, '1');
            program_word(address_bit);
            pin <= '1';
            wait for 1 ms;
        end procedure;
    begin
        wait for 1 us;
        for address_bit in a'range loop
            read_word(address_bit);
        end loop;
        program_word(1);
        pull_low(wp_n, 2);
        pull_low(acc, 3);
        pull_low(byte_n, 4);
        pull_low(reset_n, 5);
        for pin in broken'range loop
            broken(pin) <= '1';
            read_word(0);
            broken(pin) <= '0';
            wait for 2 ms;
            read_word(0);
        end loop;
        done <= true;
        wait;
    end process;
end architecture;
