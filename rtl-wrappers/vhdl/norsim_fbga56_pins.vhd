-- `make tables` generates this file from norsim_fbga56_pins.v.
-- FBGA56, in word mode only: the MX29GL256F. VIO may be left unconnected.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_fbga56_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a2 : in    std_logic := 'Z';  -- A7
        a3 : in    std_logic := 'Z';  -- NC
        a4 : in    std_logic := 'Z';  -- WP#/ACC
        a5 : in    std_logic;         -- WE#
        a6 : in    std_logic := 'Z';  -- A8
        a7 : in    std_logic := 'Z';  -- A11
        b1 : in    std_logic := 'Z';  -- A3
        b2 : in    std_logic := 'Z';  -- A6
        b3 : in    std_logic := 'Z';  -- NC
        b4 : in    std_logic := 'Z';  -- RESET#
        b5 : in    std_logic := 'Z';  -- A23
        b6 : in    std_logic := 'Z';  -- A19
        b7 : in    std_logic := 'Z';  -- A12
        b8 : in    std_logic := 'Z';  -- A15
        c1 : in    std_logic := 'Z';  -- A2
        c2 : in    std_logic := 'Z';  -- A5
        c3 : in    std_logic := 'Z';  -- A18
        c4 : out   std_logic;         -- RY/BY#
        c5 : in    std_logic := 'Z';  -- A20
        c6 : in    std_logic := 'Z';  -- A9
        c7 : in    std_logic := 'Z';  -- A13
        c8 : in    std_logic := 'Z';  -- A21
        d1 : in    std_logic := 'Z';  -- A1
        d2 : in    std_logic := 'Z';  -- A4
        d3 : in    std_logic := 'Z';  -- A17
        d6 : in    std_logic := 'Z';  -- A10
        d7 : in    std_logic := 'Z';  -- A14
        d8 : in    std_logic := 'Z';  -- A22
        e1 : in    std_logic := 'Z';  -- A0
        e2 : in    std_logic := 'Z';  -- VSS
        e3 : inout std_logic;         -- DQ1
        e6 : inout std_logic;         -- DQ6
        e7 : in    std_logic := 'Z';  -- NC
        e8 : in    std_logic := 'Z';  -- A16
        f1 : in    std_logic;         -- CE#
        f2 : in    std_logic;         -- OE#
        f3 : inout std_logic;         -- DQ9
        f4 : inout std_logic;         -- DQ3
        f5 : inout std_logic;         -- DQ4
        f6 : inout std_logic;         -- DQ13
        f7 : inout std_logic;         -- DQ15
        f8 : in    std_logic := 'Z';  -- NC
        g1 : in    std_logic := 'Z';  -- NC
        g2 : inout std_logic;         -- DQ0
        g3 : inout std_logic;         -- DQ10
        g4 : in    std_logic := 'Z';  -- VCC
        g5 : in    std_logic := 'Z';  -- VIO/NC
        g6 : inout std_logic;         -- DQ12
        g7 : inout std_logic;         -- DQ7
        g8 : in    std_logic := 'Z';  -- VSS
        h2 : inout std_logic;         -- DQ8
        h3 : inout std_logic;         -- DQ2
        h4 : inout std_logic;         -- DQ11
        h5 : in    std_logic := 'Z';  -- NC
        h6 : inout std_logic;         -- DQ5
        h7 : inout std_logic          -- DQ14
    );
end entity;

architecture model of norsim_fbga56_pins is
    signal A : std_logic_vector(23 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RESET_n : std_logic;
    signal WP_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal VIO : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (b5, d8, c8, c5, b6, c3, d3, e8, b8, d7, c7, b7, a7, d6, c6, a6, a2, b2, c2, d2, b1, c1,
        d1, e1);
    DQ <= (f7, h7, f6, g6, h4, g3, f3, h2, g7, e6, h6, f5, f4, h3, e3, g2);
    RESET_n <= b4;
    WP_n <= a4;
    CE_n <= f1;
    OE_n <= f2;
    WE_n <= a5;
    VCC <= '1' when to_x01(g4) = '1' and to_x01(e2) /= '1' and to_x01(g8) /= '1' else '0';
    VIO <= '1' when to_x01(g5) /= '0' else '0';
    c4 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_fbga56_pins'path_name, PINOUT => "fbga56_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => g2, dq_in(1) => e3, dq_in(2) => h3, dq_in(3) => f4,
            dq_in(4) => f5, dq_in(5) => h6, dq_in(6) => e6, dq_in(7) => g7, dq_in(8) => h2,
            dq_in(9) => f3, dq_in(10) => g3, dq_in(11) => h4, dq_in(12) => g6, dq_in(13) => f6,
            dq_in(14) => h7, dq_in(15) => f7, dq_out(0) => g2, dq_out(1) => e3, dq_out(2) => h3,
            dq_out(3) => f4, dq_out(4) => f5, dq_out(5) => h6, dq_out(6) => e6, dq_out(7) => g7,
            dq_out(8) => h2, dq_out(9) => f3, dq_out(10) => g3, dq_out(11) => h4,
            dq_out(12) => g6, dq_out(13) => f6, dq_out(14) => h7, dq_out(15) => f7,
            ready => RY_BY_n, CE_n => f1, OE_n => f2, WE_n => a5, RESET_n => b4, BYTE_n => '1',
            WP_n => a4, ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, VIO => VIO,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
