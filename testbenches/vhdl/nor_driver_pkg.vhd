-- What software does with nor_controller: the AMD commands, with toggle-bit polling and time-outs.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

package nor_driver_pkg is
    subtype word is std_logic_vector(15 downto 0);

    -- The driver writes the first four, and the controller the rest.
    type host_bus is record
        request, writing : std_logic;
        location         : std_logic_vector(19 downto 0);
        word_in          : word;
        word_out         : word;
        done             : std_logic;
    end record;
    constant RELEASED : host_bus := ('Z', 'Z', (others => 'Z'), (others => 'Z'), (others => 'Z'), 'Z');

    procedure write_word(signal host : inout host_bus; address : natural; value : word);
    procedure read_word(signal host : inout host_bus; address : natural; value : out word);
    procedure identify(signal host : inout host_bus; manufacturer, device : out word);
    procedure erase_sector(signal host : inout host_bus; address : natural; ok : out boolean);
    procedure program_word(
        signal host : inout host_bus; address : natural; value : word; ok : out boolean);
end package;

package body nor_driver_pkg is
    -- Above the MBM29F160's maxima. The second is for a bench that sets erase_speedup=1000.
    constant PROGRAM_LIMIT : time := 300 us;
    constant ERASE_LIMIT   : time := 12 ms;

    procedure cycle(signal host : inout host_bus; writing : std_logic; address : natural) is
    begin
        host.location <= std_logic_vector(to_unsigned(address, host.location'length));
        host.writing  <= writing;
        host.request  <= '1';
        wait until host.done = '1';
        host.request <= '0';
    end procedure;

    procedure write_word(signal host : inout host_bus; address : natural; value : word) is
    begin
        host.word_in <= value;
        cycle(host, '1', address);
    end procedure;

    procedure read_word(signal host : inout host_bus; address : natural; value : out word) is
    begin
        cycle(host, '0', address);
        value := host.word_out;
    end procedure;

    procedure command(signal host : inout host_bus; code : word; address : natural := 16#555#) is
    begin
        write_word(host, 16#555#, x"00AA");
        write_word(host, 16#2AA#, x"0055");
        write_word(host, address, code);
    end procedure;

    -- DQ6 toggles while the chip is busy. DQ5 says that it has given up, unless it has just finished.
    procedure wait_done(
        signal host : inout host_bus; address : natural; expected : word; limit : time;
        ok          : out boolean) is
        constant DEADLINE      : time    := now + limit;
        variable first, second : word;
        variable is_last_try   : boolean := false;
    begin
        loop
            read_word(host, address, first);
            read_word(host, address, second);
            exit when first(6) = second(6);
            if is_last_try then
                write_word(host, 0, x"00F0");
                ok := false;
                return;
            end if;
            is_last_try := second(5) = '1' or now > DEADLINE;
        end loop;
        read_word(host, address, second);
        ok := second = expected;
    end procedure;

    procedure identify(signal host : inout host_bus; manufacturer, device : out word) is
    begin
        command(host, x"0090");
        read_word(host, 0, manufacturer);
        read_word(host, 1, device);
        write_word(host, 0, x"00F0");
    end procedure;

    procedure erase_sector(signal host : inout host_bus; address : natural; ok : out boolean) is
    begin
        command(host, x"0080");
        command(host, x"0030", address);
        wait_done(host, address, x"FFFF", ERASE_LIMIT, ok);
    end procedure;

    procedure program_word(
        signal host : inout host_bus; address : natural; value : word; ok : out boolean) is
    begin
        command(host, x"00A0");
        write_word(host, address, value);
        wait_done(host, address, value, PROGRAM_LIMIT, ok);
    end procedure;
end package body;
