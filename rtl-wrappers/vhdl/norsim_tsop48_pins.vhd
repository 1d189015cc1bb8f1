-- `make tables` generates this file from norsim_tsop48_pins.v.
-- TSOP48: the Am29LV160D, M29EW up to 64 Mbit, MX29LV640E, S29GL models 03 and 04, S29JL064J and
-- SST39VF160xC. The M29F160B, uPD29F160L and MBM29F160 (WP# on pin 14) are assumed to match.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop48_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A15
        p2  : in    std_logic := 'Z';  -- A14
        p3  : in    std_logic := 'Z';  -- A13
        p4  : in    std_logic := 'Z';  -- A12
        p5  : in    std_logic := 'Z';  -- A11
        p6  : in    std_logic := 'Z';  -- A10
        p7  : in    std_logic := 'Z';  -- A9
        p8  : in    std_logic := 'Z';  -- A8
        p9  : in    std_logic := 'Z';  -- A19
        p10 : in    std_logic := 'Z';  -- A20
        p11 : in    std_logic;         -- WE#
        p12 : in    std_logic := 'Z';  -- RESET#
        p13 : in    std_logic := 'Z';  -- A21
        p14 : in    std_logic := 'Z';  -- WP#
        p15 : out   std_logic;         -- RY/BY#
        p16 : in    std_logic := 'Z';  -- A18
        p17 : in    std_logic := 'Z';  -- A17
        p18 : in    std_logic := 'Z';  -- A7
        p19 : in    std_logic := 'Z';  -- A6
        p20 : in    std_logic := 'Z';  -- A5
        p21 : in    std_logic := 'Z';  -- A4
        p22 : in    std_logic := 'Z';  -- A3
        p23 : in    std_logic := 'Z';  -- A2
        p24 : in    std_logic := 'Z';  -- A1
        p25 : in    std_logic := 'Z';  -- A0
        p26 : in    std_logic;         -- CE#
        p27 : in    std_logic := 'Z';  -- VSS
        p28 : in    std_logic;         -- OE#
        p29 : inout std_logic;         -- DQ0
        p30 : inout std_logic;         -- DQ8
        p31 : inout std_logic;         -- DQ1
        p32 : inout std_logic;         -- DQ9
        p33 : inout std_logic;         -- DQ2
        p34 : inout std_logic;         -- DQ10
        p35 : inout std_logic;         -- DQ3
        p36 : inout std_logic;         -- DQ11
        p37 : in    std_logic := 'Z';  -- VCC
        p38 : inout std_logic;         -- DQ4
        p39 : inout std_logic;         -- DQ12
        p40 : inout std_logic;         -- DQ5
        p41 : inout std_logic;         -- DQ13
        p42 : inout std_logic;         -- DQ6
        p43 : inout std_logic;         -- DQ14
        p44 : inout std_logic;         -- DQ7
        p45 : inout std_logic;         -- DQ15/A-1
        p46 : in    std_logic := 'Z';  -- VSS
        p47 : in    std_logic := 'Z';  -- BYTE#
        p48 : in    std_logic := 'Z'   -- A16
    );
end entity;

architecture model of norsim_tsop48_pins is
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
    A <= (p13, p10, p9, p16, p17, p48, p1, p2, p3, p4, p5, p6, p7, p8, p18, p19, p20, p21, p22, p23,
        p24, p25);
    DQ <= (p45, p43, p41, p39, p36, p34, p32, p30, p44, p42, p40, p38, p35, p33, p31, p29);
    RESET_n <= p12;
    BYTE_n <= p47;
    WP_n <= p14;
    CE_n <= p26;
    OE_n <= p28;
    WE_n <= p11;
    VCC <= '1' when to_x01(p37) = '1' and to_x01(p27) /= '1' and to_x01(p46) /= '1' else '0';
    p15 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop48_pins'path_name, PINOUT => "tsop48_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => p29, dq_in(1) => p31, dq_in(2) => p33, dq_in(3) => p35,
            dq_in(4) => p38, dq_in(5) => p40, dq_in(6) => p42, dq_in(7) => p44, dq_in(8) => p30,
            dq_in(9) => p32, dq_in(10) => p34, dq_in(11) => p36, dq_in(12) => p39,
            dq_in(13) => p41, dq_in(14) => p43, dq_in(15) => p45, dq_out(0) => p29,
            dq_out(1) => p31, dq_out(2) => p33, dq_out(3) => p35, dq_out(4) => p38,
            dq_out(5) => p40, dq_out(6) => p42, dq_out(7) => p44, dq_out(8) => p30,
            dq_out(9) => p32, dq_out(10) => p34, dq_out(11) => p36, dq_out(12) => p39,
            dq_out(13) => p41, dq_out(14) => p43, dq_out(15) => p45, ready => RY_BY_n,
            CE_n => p26, OE_n => p28, WE_n => p11, RESET_n => p12, BYTE_n => p47, WP_n => p14,
            ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid,
            error_count => errors, warning_count => warnings, state_text => state,
            command_text => command, violation_text => violation);
end architecture;
