-- Finds instances in every kind of scope, and makes the call that MISTAKE names. The scripts try
-- what each task does.
library ieee;
use ieee.std_logic_1164.all;

library norsim;
use norsim.norsim_pkg.all;

entity tb is
    generic (MISTAKE : string := "none"; PERIOD_PS : natural := 20000; DATA_BITS : natural := 8);
end entity;

architecture bench of tb is
    subtype word is std_logic_vector(15 downto 0);
    constant PADDED_PART : string(1 to 32) := ("SST39SF010A-55", others => NUL);

    component norsim_dip32 is
        generic (PART, NAME : string);
        port (A : std_logic_vector(18 downto 0); DQ : inout std_logic_vector(7 downto 0);
              CE_n, OE_n, WE_n : std_logic);
    end component;
    for bound : norsim_dip32 use entity norsim.norsim_dip32;

    type bytes is array (0 to 3) of std_logic_vector(7 downto 0);
    signal A               : std_logic_vector(22 downto 0) := (others => '0');
    signal dq              : bytes;
    signal narrow          : std_logic_vector(DATA_BITS - 1 downto 0);
    signal select_n, clock : std_logic := '1';
    signal dq_out, dq_oe   : word;
    signal is_cut          : boolean;
begin
    banks : for i in 0 to 1 generate
        inner : block
        begin
            rom : entity norsim.norsim_dip32 generic map (PART => PADDED_PART)
                port map (A(18 downto 0), dq(i), select_n, select_n, '1');
        end block;
    end generate;
    bound : norsim_dip32 generic map (PART => "SST39SF010A-55", NAME => "boot")
        port map (A(18 downto 0), dq(2), select_n, select_n, '1');
    \odd:name\ : entity norsim.norsim_flash
        generic map (PART => "SST39SF010A-55", DATA_BITS => DATA_BITS)
        port map (A, narrow, select_n, select_n, '1');
    dq(3) <= narrow(7 downto 0);
    cycles : entity norsim.norsim_clocked generic map ("MBM29F160TE70", PERIOD_PS => PERIOD_PS)
        port map (clock, A, x"0000", dq_out, dq_oe, select_n, select_n, '1');

    postponed process
    begin
        wait until is_cut;
        power(norsim_find("\odd:name\"), false);
    end process;

    process
        constant BOOT   : norsim_handle := norsim_find("boot");
        variable unmade : norsim_handle;

        -- The clocked instance goes by PERIOD_PS, and not by this delay.
        procedure clocks(count : natural) is
        begin
            for edge in 1 to 2 * count loop
                wait for 1 us;
                clock <= not clock;
                wait for 0 ns;
            end loop;
        end procedure;
    begin
        poke8(norsim_find("banks(0).inner.rom"), 0, x"A0");
        poke8(norsim_find("TB.Banks(1).inner.rom"), 0, x"A1");
        poke8(BOOT, 0, x"2");
        poke8(norsim_find("\odd:name\"), 0, "HLHLLLHH");
        poke16(norsim_find("cycles"), 0, x"C10C");

        if MISTAKE = "no-match" then sample(norsim_find("om"));
        elsif MISTAKE = "two-match" then sample(norsim_find("rom"));
        elsif MISTAKE = "unmade" then sample(unmade);
        elsif MISTAKE = "wide" then poke8(BOOT, 0, x"123");
        elsif MISTAKE = "wider" then check16(BOOT, 0, x"0000000002");
        elsif MISTAKE = "unknown" then poke8(BOOT, 0, "0000000W");
        elsif MISTAKE = "long" then set(BOOT, (1 to 1024 => ' '));
        elsif MISTAKE = "id" then assert count(BOOT, "tXY") = 0;
        elsif MISTAKE = "mismatch" then check8(BOOT, 0, "0000001U");
        end if;

        clocks(1);
        select_n <= '0';
        clocks(3);
        assert dq_oe = x"FFFF" and is_x(dq_out) report "valid after 60 ns" severity failure;
        clocks(1);
        assert dq_out = x"C10C" report "not valid after 80 ns" severity failure;
        assert dq = (x"A0", x"A1", x"02", x"A3") report "wrong data" severity failure;

        -- No pin moves, so the task alone must bring the change.
        power(BOOT, false);
        wait for 1 us;
        assert dq(2) = "ZZZZZZZZ" report "still powered" severity failure;
        is_cut <= true;
        wait for 1 us;
        assert dq(3) = "ZZZZZZZZ" report "a postponed task was late" severity failure;
        report "PASS";
        wait;
    end process;
end architecture;
