-- Programs a byte through the back door, does what ACTIVITY names, and ends as ENDING says at 1 us.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    generic (ACTIVITY : string := "read"; ENDING : string := "finish"; DIVISOR : natural := 0);
end entity;

architecture bench of tb is
    constant CHIP           : norsim_handle := norsim_find("flash");
    signal A                : std_logic_vector(20 downto 0) := (others => '0');
    signal DQ               : std_logic_vector(7 downto 0)  := (others => 'Z');
    signal CE_n, OE_n, WE_n : std_logic := '1';
    signal RY_BY_n          : std_logic;
begin
    process
    begin
        if ENDING = "at-once" then
            std.env.finish;
        end if;
        wait;
    end process;

    RY_BY_n <= 'H';

    flash : entity norsim.norsim_tsop40 generic map (PART => "MBM29LV017-80")
        port map (A, DQ, CE_n, OE_n, WE_n, open, RY_BY_n);

    process
        procedure start_write(value : std_logic_vector; pulse : time) is
        begin
            DQ   <= value;
            CE_n <= '0';
            wait for 50 ns;
            WE_n <= '0';
            wait for pulse;
            WE_n <= '1';
        end procedure;

        -- The part decodes no unlock address.
        procedure write_bytes(values : std_logic_vector; pulse : time := 50 ns) is
        begin
            for i in 0 to values'length / 8 - 1 loop
                start_write(values(8 * i to 8 * i + 7), pulse);
                wait for 20 ns;
            end loop;
            CE_n <= '1';
            DQ   <= (others => 'Z');
        end procedure;

        procedure say(text : string) is
        begin
            write(output, text & LF);
            flush(output);
        end procedure;
    begin
        poke8(CHIP, 0, x"12");
        wait for 100 ns;
        if ACTIVITY = "read" then
            (CE_n, OE_n) <= std_logic_vector'("00");
            wait for 100 ns;
            (CE_n, OE_n) <= std_logic_vector'("11");
        elsif ACTIVITY = "short-pulse" then
            write_bytes(x"F0", 20 ns);
        elsif ACTIVITY = "erase" then
            write_bytes(x"AA5580AA5510");
        end if;
        wait for 1 us - now;
        if ACTIVITY = "last-pulse" then
            start_write(x"F0", 20 ns);
            wait until WE_n = '1';
        end if;

        say("ending");
        if ENDING = "finish" then
            std.env.finish;
        elsif ENDING = "stop" then
            std.env.stop;
        elsif ENDING = "status-3" then
            std.env.stop(3);
        elsif ENDING = "status-256" then
            std.env.finish(256);
        elsif ENDING = "failure" then
            report "the bench has failed" severity failure;
        elsif ENDING = "crash" then
            say(to_string(1 / DIVISOR));
        elsif ENDING = "ready" then
            wait until RY_BY_n = 'H';
            say("ready");
        end if;
        while ENDING = "never" loop
            wait for 3 us;
        end loop;
        while ENDING = "spin" loop
            null;
        end loop;
        wait;
    end process;
end architecture;
