-- `make tables` generates this file from norsim_bga64_pins.v.
-- 64-ball BGA: the M29EW from 64 Mbit, the MX29GL256F and the x8/x16 S29GL. VIO may be left
-- unconnected.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_bga64_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a1 : in    std_logic := 'Z';  -- NC
        a2 : in    std_logic := 'Z';  -- A3
        a3 : in    std_logic := 'Z';  -- A7
        a4 : out   std_logic;         -- RY/BY#
        a5 : in    std_logic;         -- WE#
        a6 : in    std_logic := 'Z';  -- A9
        a7 : in    std_logic := 'Z';  -- A13
        a8 : in    std_logic := 'Z';  -- NC
        b1 : in    std_logic := 'Z';  -- A26
        b2 : in    std_logic := 'Z';  -- A4
        b3 : in    std_logic := 'Z';  -- A17
        b4 : in    std_logic := 'Z';  -- WP#/ACC
        b5 : in    std_logic := 'Z';  -- RESET#
        b6 : in    std_logic := 'Z';  -- A8
        b7 : in    std_logic := 'Z';  -- A12
        b8 : in    std_logic := 'Z';  -- A22
        c1 : in    std_logic := 'Z';  -- NC
        c2 : in    std_logic := 'Z';  -- A2
        c3 : in    std_logic := 'Z';  -- A6
        c4 : in    std_logic := 'Z';  -- A18
        c5 : in    std_logic := 'Z';  -- A21
        c6 : in    std_logic := 'Z';  -- A10
        c7 : in    std_logic := 'Z';  -- A14
        c8 : in    std_logic := 'Z';  -- A23
        d1 : in    std_logic := 'Z';  -- NC
        d2 : in    std_logic := 'Z';  -- A1
        d3 : in    std_logic := 'Z';  -- A5
        d4 : in    std_logic := 'Z';  -- A20
        d5 : in    std_logic := 'Z';  -- A19
        d6 : in    std_logic := 'Z';  -- A11
        d7 : in    std_logic := 'Z';  -- A15
        d8 : in    std_logic := 'Z';  -- VIO/NC
        e1 : in    std_logic := 'Z';  -- NC
        e2 : in    std_logic := 'Z';  -- A0
        e3 : inout std_logic;         -- DQ0
        e4 : inout std_logic;         -- DQ2
        e5 : inout std_logic;         -- DQ5
        e6 : inout std_logic;         -- DQ7
        e7 : in    std_logic := 'Z';  -- A16
        e8 : in    std_logic := 'Z';  -- VSS
        f1 : in    std_logic := 'Z';  -- VIO/NC
        f2 : in    std_logic;         -- CE#
        f3 : inout std_logic;         -- DQ8
        f4 : inout std_logic;         -- DQ10
        f5 : inout std_logic;         -- DQ12
        f6 : inout std_logic;         -- DQ14
        f7 : in    std_logic := 'Z';  -- BYTE#
        f8 : in    std_logic := 'Z';  -- A24
        g1 : in    std_logic := 'Z';  -- NC
        g2 : in    std_logic;         -- OE#
        g3 : inout std_logic;         -- DQ9
        g4 : inout std_logic;         -- DQ11
        g5 : in    std_logic := 'Z';  -- VCC
        g6 : inout std_logic;         -- DQ13
        g7 : inout std_logic;         -- DQ15/A-1
        g8 : in    std_logic := 'Z';  -- A25
        h1 : in    std_logic := 'Z';  -- NC
        h2 : in    std_logic := 'Z';  -- VSS
        h3 : inout std_logic;         -- DQ1
        h4 : inout std_logic;         -- DQ3
        h5 : inout std_logic;         -- DQ4
        h6 : inout std_logic;         -- DQ6
        h7 : in    std_logic := 'Z';  -- VSS
        h8 : in    std_logic := 'Z'   -- NC
    );
end entity;

architecture model of norsim_bga64_pins is
    signal A : std_logic_vector(26 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RESET_n : std_logic;
    signal BYTE_n : std_logic;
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
    A <= (b1, g8, f8, c8, b8, c5, d4, d5, c4, b3, e7, d7, c7, a7, b7, d6, c6, a6, b6, a3, c3, d3,
        b2, a2, c2, d2, e2);
    DQ <= (g7, f6, g6, f5, g4, f4, g3, f3, e6, h6, e5, h5, h4, e4, h3, e3);
    RESET_n <= b5;
    BYTE_n <= f7;
    WP_n <= b4;
    CE_n <= f2;
    OE_n <= g2;
    WE_n <= a5;
    VCC <= '1' when to_x01(g5) = '1' and to_x01(e8) /= '1' and to_x01(h2) /= '1' and to_x01(h7) /=
        '1' else '0';
    VIO <= '1' when to_x01(d8) /= '0' and to_x01(f1) /= '0' else '0';
    a4 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_bga64_pins'path_name, PINOUT => "bga64_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => e3, dq_in(1) => h3, dq_in(2) => e4, dq_in(3) => h4,
            dq_in(4) => h5, dq_in(5) => e5, dq_in(6) => h6, dq_in(7) => e6, dq_in(8) => f3,
            dq_in(9) => g3, dq_in(10) => f4, dq_in(11) => g4, dq_in(12) => f5, dq_in(13) => g6,
            dq_in(14) => f6, dq_in(15) => g7, dq_out(0) => e3, dq_out(1) => h3, dq_out(2) => e4,
            dq_out(3) => h4, dq_out(4) => h5, dq_out(5) => e5, dq_out(6) => h6, dq_out(7) => e6,
            dq_out(8) => f3, dq_out(9) => g3, dq_out(10) => f4, dq_out(11) => g4,
            dq_out(12) => f5, dq_out(13) => g6, dq_out(14) => f6, dq_out(15) => g7,
            ready => RY_BY_n, CE_n => f2, OE_n => g2, WE_n => a5, RESET_n => b5, BYTE_n => f7,
            WP_n => b4, ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, VIO => VIO,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
