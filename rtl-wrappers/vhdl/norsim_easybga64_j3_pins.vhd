-- `make tables` generates this file from norsim_easybga64_j3_pins.v.
-- Easy BGA: the J3 up to 128 Mbit.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_easybga64_j3_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a1 : in    std_logic := 'Z';  -- A1
        a2 : in    std_logic := 'Z';  -- A6
        a3 : in    std_logic := 'Z';  -- A8
        a4 : in    std_logic := 'Z';  -- VPEN
        a5 : in    std_logic := 'Z';  -- A13
        a6 : in    std_logic := 'Z';  -- VCC
        a7 : in    std_logic := 'Z';  -- A18
        a8 : in    std_logic := 'Z';  -- A22
        b1 : in    std_logic := 'Z';  -- A2
        b2 : in    std_logic := 'Z';  -- VSS
        b3 : in    std_logic := 'Z';  -- A9
        b4 : in    std_logic;         -- CE0
        b5 : in    std_logic := 'Z';  -- A14
        b6 : in    std_logic := 'Z';  -- RFU
        b7 : in    std_logic := 'Z';  -- A19
        b8 : in    std_logic := 'Z';  -- CE1
        c1 : in    std_logic := 'Z';  -- A3
        c2 : in    std_logic := 'Z';  -- A7
        c3 : in    std_logic := 'Z';  -- A10
        c4 : in    std_logic := 'Z';  -- A12
        c5 : in    std_logic := 'Z';  -- A15
        c6 : in    std_logic := 'Z';  -- RFU
        c7 : in    std_logic := 'Z';  -- A20
        c8 : in    std_logic := 'Z';  -- A21
        d1 : in    std_logic := 'Z';  -- A4
        d2 : in    std_logic := 'Z';  -- A5
        d3 : in    std_logic := 'Z';  -- A11
        d4 : in    std_logic := 'Z';  -- RP#
        d5 : in    std_logic := 'Z';  -- RFU
        d6 : in    std_logic := 'Z';  -- RFU
        d7 : in    std_logic := 'Z';  -- A16
        d8 : in    std_logic := 'Z';  -- A17
        e1 : inout std_logic;         -- DQ8
        e2 : inout std_logic;         -- DQ1
        e3 : inout std_logic;         -- DQ9
        e4 : inout std_logic;         -- DQ3
        e5 : inout std_logic;         -- DQ4
        e6 : in    std_logic := 'Z';  -- RFU
        e7 : inout std_logic;         -- DQ15
        e8 : out   std_logic;         -- STS
        f1 : in    std_logic := 'Z';  -- BYTE#
        f2 : inout std_logic;         -- DQ0
        f3 : inout std_logic;         -- DQ10
        f4 : inout std_logic;         -- DQ11
        f5 : inout std_logic;         -- DQ12
        f6 : in    std_logic := 'Z';  -- RFU
        f7 : in    std_logic := 'Z';  -- RFU
        f8 : in    std_logic;         -- OE#
        g1 : in    std_logic := 'Z';  -- A23
        g2 : in    std_logic := 'Z';  -- A0
        g3 : inout std_logic;         -- DQ2
        g4 : in    std_logic := 'Z';  -- VCCQ
        g5 : inout std_logic;         -- DQ5
        g6 : inout std_logic;         -- DQ6
        g7 : inout std_logic;         -- DQ14
        g8 : in    std_logic;         -- WE#
        h1 : in    std_logic := 'Z';  -- CE2
        h2 : in    std_logic := 'Z';  -- RFU
        h3 : in    std_logic := 'Z';  -- VCC
        h4 : in    std_logic := 'Z';  -- VSS
        h5 : inout std_logic;         -- DQ13
        h6 : in    std_logic := 'Z';  -- VSS
        h7 : inout std_logic;         -- DQ7
        h8 : in    std_logic := 'Z'   -- RFU
    );
end entity;

architecture model of norsim_easybga64_j3_pins is
    signal A : std_logic_vector(23 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RP_n : std_logic;
    signal RESET_n : std_logic;
    signal BYTE_n : std_logic;
    signal VPEN : std_logic;
    signal WP_n : std_logic;
    signal CE2 : std_logic;
    signal CE1 : std_logic;
    signal CE0 : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal VIO : std_logic;
    signal STS : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (g1, a8, c8, c7, b7, a7, d8, d7, c5, b5, a5, c4, d3, c3, b3, a3, c2, a2, d2, d1, c1, b1,
        a1, g2);
    DQ <= (e7, g7, h5, f5, f4, f3, e3, e1, h7, g6, g5, e5, e4, g3, e2, f2);
    RP_n <= d4;
    RESET_n <= RP_n;
    BYTE_n <= f1;
    VPEN <= a4;
    WP_n <= VPEN;
    CE2 <= h1;
    CE1 <= b8;
    CE0 <= b4;
    CE_n <= CE0;
    OE_n <= f8;
    WE_n <= g8;
    VCC <= '1' when to_x01(a6) = '1' and to_x01(h3) = '1' and to_x01(b2) /= '1' and to_x01(h4) /=
        '1' and to_x01(h6) /= '1' else '0';
    VIO <= '1' when to_x01(g4) = '1' else '0';
    e8 <= STS;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_easybga64_j3_pins'path_name, PINOUT => "easybga64_j3_pins",
            PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME,
            ADDRESS_BITS => A'length, DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => f2, dq_in(1) => e2, dq_in(2) => g3, dq_in(3) => e4,
            dq_in(4) => e5, dq_in(5) => g5, dq_in(6) => g6, dq_in(7) => h7, dq_in(8) => e1,
            dq_in(9) => e3, dq_in(10) => f3, dq_in(11) => f4, dq_in(12) => f5, dq_in(13) => h5,
            dq_in(14) => g7, dq_in(15) => e7, dq_out(0) => f2, dq_out(1) => e2, dq_out(2) => g3,
            dq_out(3) => e4, dq_out(4) => e5, dq_out(5) => g5, dq_out(6) => g6, dq_out(7) => h7,
            dq_out(8) => e1, dq_out(9) => e3, dq_out(10) => f3, dq_out(11) => f4,
            dq_out(12) => f5, dq_out(13) => h5, dq_out(14) => g7, dq_out(15) => e7, ready => STS,
            CE_n => b4, OE_n => f8, WE_n => g8, RESET_n => d4, BYTE_n => f1, WP_n => a4,
            ACC => '1', AVD_n => '1', CLK => '0', CE1 => b8, CE2 => h1, VCC => VCC, VIO => VIO,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
