-- `make tables` generates this file from norsim_fbga48_x16_pins.v.
-- FBGA48: the Am29LV160D, M29EW up to 64 Mbit, MX29LV640E, S29GL models 03 and 04, S29JL064J and
-- SST39VF160xC.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_fbga48_x16_pins is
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
        a6 : in    std_logic := 'Z';  -- A13
        b1 : in    std_logic := 'Z';  -- A4
        b2 : in    std_logic := 'Z';  -- A17
        b3 : in    std_logic := 'Z';  -- WP#/ACC
        b4 : in    std_logic := 'Z';  -- RESET#
        b5 : in    std_logic := 'Z';  -- A8
        b6 : in    std_logic := 'Z';  -- A12
        c1 : in    std_logic := 'Z';  -- A2
        c2 : in    std_logic := 'Z';  -- A6
        c3 : in    std_logic := 'Z';  -- A18
        c4 : in    std_logic := 'Z';  -- A21
        c5 : in    std_logic := 'Z';  -- A10
        c6 : in    std_logic := 'Z';  -- A14
        d1 : in    std_logic := 'Z';  -- A1
        d2 : in    std_logic := 'Z';  -- A5
        d3 : in    std_logic := 'Z';  -- A20
        d4 : in    std_logic := 'Z';  -- A19
        d5 : in    std_logic := 'Z';  -- A11
        d6 : in    std_logic := 'Z';  -- A15
        e1 : in    std_logic := 'Z';  -- A0
        e2 : inout std_logic;         -- DQ0
        e3 : inout std_logic;         -- DQ2
        e4 : inout std_logic;         -- DQ5
        e5 : inout std_logic;         -- DQ7
        e6 : in    std_logic := 'Z';  -- A16
        f1 : in    std_logic;         -- CE#
        f2 : inout std_logic;         -- DQ8
        f3 : inout std_logic;         -- DQ10
        f4 : inout std_logic;         -- DQ12
        f5 : inout std_logic;         -- DQ14
        f6 : in    std_logic := 'Z';  -- BYTE#
        g1 : in    std_logic;         -- OE#
        g2 : inout std_logic;         -- DQ9
        g3 : inout std_logic;         -- DQ11
        g4 : in    std_logic := 'Z';  -- VCC
        g5 : inout std_logic;         -- DQ13
        g6 : inout std_logic;         -- DQ15/A-1
        h1 : in    std_logic := 'Z';  -- VSS
        h2 : inout std_logic;         -- DQ1
        h3 : inout std_logic;         -- DQ3
        h4 : inout std_logic;         -- DQ4
        h5 : inout std_logic;         -- DQ6
        h6 : in    std_logic := 'Z'   -- VSS
    );
end entity;

architecture model of norsim_fbga48_x16_pins is
    signal A : std_logic_vector(21 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RESET_n : std_logic;
    signal BYTE_n : std_logic;
    signal WP_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (c4, d3, d4, c3, b2, e6, d6, c6, a6, b6, d5, c5, a5, b5, a2, c2, d2, b1, a1, c1, d1, e1);
    DQ <= (g6, f5, g5, f4, g3, f3, g2, f2, e5, h5, e4, h4, h3, e3, h2, e2);
    RESET_n <= b4;
    BYTE_n <= f6;
    WP_n <= b3;
    CE_n <= f1;
    OE_n <= g1;
    WE_n <= a4;
    VCC <= '1' when to_x01(g4) = '1' and to_x01(h1) /= '1' and to_x01(h6) /= '1' else '0';
    a3 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_fbga48_x16_pins'path_name, PINOUT => "fbga48_x16_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => e2, dq_in(1) => h2, dq_in(2) => e3, dq_in(3) => h3,
            dq_in(4) => h4, dq_in(5) => e4, dq_in(6) => h5, dq_in(7) => e5, dq_in(8) => f2,
            dq_in(9) => g2, dq_in(10) => f3, dq_in(11) => g3, dq_in(12) => f4, dq_in(13) => g5,
            dq_in(14) => f5, dq_in(15) => g6, dq_out(0) => e2, dq_out(1) => h2, dq_out(2) => e3,
            dq_out(3) => h3, dq_out(4) => h4, dq_out(5) => e4, dq_out(6) => h5, dq_out(7) => e5,
            dq_out(8) => f2, dq_out(9) => g2, dq_out(10) => f3, dq_out(11) => g3,
            dq_out(12) => f4, dq_out(13) => g5, dq_out(14) => f5, dq_out(15) => g6,
            ready => RY_BY_n, CE_n => f1, OE_n => g1, WE_n => a4, RESET_n => b4, BYTE_n => f6,
            WP_n => b3, ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid,
            error_count => errors, warning_count => warnings, state_text => state,
            command_text => command, violation_text => violation);
end architecture;
