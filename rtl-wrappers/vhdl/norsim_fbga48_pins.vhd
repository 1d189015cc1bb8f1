-- `make tables` generates this file from norsim_fbga48_pins.v.
-- FBGA48: the MBM29LV017.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_fbga48_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a1 : in    std_logic := 'Z';  -- A3
        a2 : in    std_logic := 'Z';  -- A7
        a3 : out   std_logic;         -- RY/BY#
        a4 : in    std_logic;         -- WE#
        a5 : in    std_logic := 'Z';  -- A9
        a6 : in    std_logic := 'Z';  -- A14
        b1 : in    std_logic := 'Z';  -- A4
        b2 : in    std_logic := 'Z';  -- A18
        b3 : in    std_logic := 'Z';  -- NC
        b4 : in    std_logic := 'Z';  -- RESET#
        b5 : in    std_logic := 'Z';  -- A8
        b6 : in    std_logic := 'Z';  -- A13
        c1 : in    std_logic := 'Z';  -- A2
        c2 : in    std_logic := 'Z';  -- A6
        c3 : in    std_logic := 'Z';  -- NC
        c4 : in    std_logic := 'Z';  -- NC
        c5 : in    std_logic := 'Z';  -- A11
        c6 : in    std_logic := 'Z';  -- A15
        d1 : in    std_logic := 'Z';  -- A1
        d2 : in    std_logic := 'Z';  -- A5
        d3 : in    std_logic := 'Z';  -- NC
        d4 : in    std_logic := 'Z';  -- NC
        d5 : in    std_logic := 'Z';  -- A12
        d6 : in    std_logic := 'Z';  -- A16
        e1 : in    std_logic := 'Z';  -- A0
        e2 : inout std_logic;         -- DQ0
        e3 : inout std_logic;         -- DQ2
        e4 : inout std_logic;         -- DQ5
        e5 : in    std_logic := 'Z';  -- A19
        e6 : in    std_logic := 'Z';  -- A17
        f1 : in    std_logic;         -- CE#
        f2 : in    std_logic := 'Z';  -- NC
        f3 : inout std_logic;         -- DQ3
        f4 : in    std_logic := 'Z';  -- NC
        f5 : in    std_logic := 'Z';  -- A10
        f6 : in    std_logic := 'Z';  -- NC
        g1 : in    std_logic;         -- OE#
        g2 : in    std_logic := 'Z';  -- NC
        g3 : in    std_logic := 'Z';  -- VCC
        g4 : in    std_logic := 'Z';  -- VCC
        g5 : inout std_logic;         -- DQ6
        g6 : in    std_logic := 'Z';  -- A20
        h1 : in    std_logic := 'Z';  -- VSS
        h2 : inout std_logic;         -- DQ1
        h3 : in    std_logic := 'Z';  -- NC
        h4 : inout std_logic;         -- DQ4
        h5 : inout std_logic;         -- DQ7
        h6 : in    std_logic := 'Z'   -- VSS
    );
end entity;

architecture model of norsim_fbga48_pins is
    signal A : std_logic_vector(20 downto 0);
    signal DQ : std_logic_vector(7 downto 0);
    signal RESET_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (g6, e5, b2, e6, d6, c6, a6, b6, d5, c5, f5, a5, b5, a2, c2, d2, b1, a1, c1, d1, e1);
    DQ <= (h5, g5, e4, h4, f3, e3, h2, e2);
    RESET_n <= b4;
    CE_n <= f1;
    OE_n <= g1;
    WE_n <= a4;
    VCC <= '1' when to_x01(g3) = '1' and to_x01(g4) = '1' and to_x01(h1) /= '1' and to_x01(h6) /=
        '1' else '0';
    a3 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_fbga48_pins'path_name, PINOUT => "fbga48_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => e2, dq_in(1) => h2, dq_in(2) => e3, dq_in(3) => f3,
            dq_in(4) => h4, dq_in(5) => e4, dq_in(6) => g5, dq_in(7) => h5, dq_out(0) => e2,
            dq_out(1) => h2, dq_out(2) => e3, dq_out(3) => f3, dq_out(4) => h4, dq_out(5) => e4,
            dq_out(6) => g5, dq_out(7) => h5, ready => RY_BY_n, CE_n => f1, OE_n => g1,
            WE_n => a4, RESET_n => b4, BYTE_n => '1', WP_n => '1', ACC => '1', AVD_n => '1',
            CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
