-- others_tb.v for GHDL, with the cases that only nine values or a resolved signal can bring.
-- WIRING is "plain", "pulled", "kept" by a bus keeper, "sliced" in the port map, or "clocked", where
-- the controller assigns DQ every 10 ns.
library ieee;
use ieee.std_logic_1164.all;
use std.textio.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    generic (WIRING : string := "plain");
end entity;

architecture bench of tb is
    subtype word is std_logic_vector(15 downto 0);
    constant RELEASED : word := (others => 'Z');
    constant ONE : norsim_handle := norsim_find("first");
    constant TWO : norsim_handle := norsim_find("second");

    signal a       : std_logic_vector(19 downto 0) := (others => '0');
    signal ce_n    : std_logic_vector(1 downto 0)  := "11";
    signal oe_n    : std_logic := '1';
    signal dq      : word;
    signal driven  : word := RELEASED;
    signal clock   : bit;
begin
    clock <= not clock after 10 ns when WIRING = "clocked";

    -- Each bit has a driver of its own, as behind a pad.
    pads : for i in dq'range generate
        process (driven(i), clock)
        begin
            dq(i) <= driven(i);
        end process;
    end generate;

    board : if WIRING = "pulled" generate
        dq <= (others => 'H');
    elsif WIRING = "kept" generate
        keepers : for i in dq'range generate
            dq(i) <= 'H' when to_x01(dq(i)) = '1' else 'L';
        end generate;
    end generate;

    socket : if WIRING = "sliced" generate
        first : entity norsim.norsim_tsop48 generic map (PART => "MBM29F160TE70")
            port map (A => a, DQ(15 downto 1) => dq(15 downto 1), DQ(0) => dq(0), CE_n => ce_n(0),
                      OE_n => oe_n, WE_n => '1');
    else generate
        first : entity norsim.norsim_tsop48 generic map (PART => "MBM29F160TE70")
            port map (a, dq, ce_n(0), oe_n, '1');
    end generate;
    second : entity norsim.norsim_tsop48 generic map (PART => "MBM29F160TE70")
        port map (a, dq, ce_n(1), oe_n, '1');

    settled : postponed process (dq)
    begin
        assert dq(1) /= 'W' report "a probe has outlasted its time step" severity failure;
    end process;

    process
        variable contentions, turnarounds : natural := 0;

        procedure note(id : string; total : inout natural) is
            constant BEFORE : natural := total;
        begin
            total := count(ONE, id) + count(TWO, id);
            write(output, " " & to_string(boolean'pos(total > BEFORE)));
        end procedure;

        procedure deselect is
        begin
            ce_n <= "11";
            oe_n <= '1';
        end procedure;

        procedure tell(name : string) is
        begin
            deselect;
            driven <= RELEASED;
            wait for 200 ns;
            write(output, "case " & name & ":");
            note("contention", contentions);
            note("turnaround", turnarounds);
            write(output, "" & LF);
        end procedure;

        -- Selects these chips for so long, while the controller drives this value.
        procedure read(chips : std_logic_vector; length : time; value : word := RELEASED) is
        begin
            ce_n   <= not chips;
            oe_n   <= '0';
            driven <= value;
            wait for length;
        end procedure;

        procedure drive(value : word; length : time) is
        begin
            deselect;
            driven <= value;
            wait for length;
        end procedure;

        constant OUTGOING : word := x"0FF0";
    begin
        poke16(ONE, 0, x"1234");
        poke16(TWO, 0, x"4321");
        wait for 100 ns;
        read("01", 100 ns);
        tell("alone");

        drive(OUTGOING, 50 ns);
        read("10", 100 ns);
        drive(RELEASED, 30 ns);
        drive(OUTGOING, 50 ns);
        tell("in turn");

        read("10", 100 ns, OUTGOING);
        tell("throughout");

        read("01", 30 ns);
        read("01", 40 ns, OUTGOING);
        tell("until valid");

        drive(OUTGOING, 50 ns);
        read("01", 20 ns, OUTGOING);
        read("01", 80 ns);
        tell("released late");

        drive(OUTGOING, 50 ns);
        read("01", 3 ns, OUTGOING);
        read("01", 97 ns);
        tell("released a little late");

        read("01", 100 ns);
        drive(RELEASED, 10 ns);
        drive(OUTGOING, 50 ns);
        tell("driven early");

        read("01", 100 ns);
        read("10", 100 ns);
        read("01", 100 ns);
        tell("chips back to back");

        read("11", 100 ns);
        tell("both chips");

        read("01", 20 ns);
        read("01", 20 ns, OUTGOING);
        read("01", 60 ns);
        tell("only behind the X");

        read("01", 100 ns, x"1234");
        tell("the same data");

        read("01", 100 ns);
        drive(x"1234", 15 ns);
        tell("the same data as the read ends");

        read("01", 100 ns, (others => 'U'));
        tell("uninitialised");

        read("01", 100 ns, (8 => '0', others => 'Z'));
        tell("one bit");

        read("01", 100 ns, "LLLLHHHHLLLLHHHH");
        tell("weak levels");

        drive(OUTGOING, 50 ns);
        read("01", 2 ns, OUTGOING(15 downto 1) & 'Z');
        read("01", 2 ns, OUTGOING(15 downto 8) & "ZZZZZZZZ");
        read("01", 96 ns);
        tell("released bit by bit");

        a(3) <= '1';
        read("11", 100 ns);
        tell("both blank");

        read("01", 100 ns, x"0000");
        tell("zeros");

        host_drives(ONE, x"FFFF");
        read("01", 100 ns, x"0000");
        host_drives(ONE, "UUUUUUUUZZZZZZZZ");
        tell("declared zeros");
        std.env.finish;
    end process;
end architecture;
