-- `make tables` generates this file from norsim_tsop56_pins.v.
-- TSOP56: the M29EW from 64 Mbit to 1 Gbit, the MX29GL256F, and S29GL models that end in 1 or 2.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop56_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A23
        p2  : in    std_logic := 'Z';  -- A22
        p3  : in    std_logic := 'Z';  -- A15
        p4  : in    std_logic := 'Z';  -- A14
        p5  : in    std_logic := 'Z';  -- A13
        p6  : in    std_logic := 'Z';  -- A12
        p7  : in    std_logic := 'Z';  -- A11
        p8  : in    std_logic := 'Z';  -- A10
        p9  : in    std_logic := 'Z';  -- A9
        p10 : in    std_logic := 'Z';  -- A8
        p11 : in    std_logic := 'Z';  -- A19
        p12 : in    std_logic := 'Z';  -- A20
        p13 : in    std_logic;         -- WE#
        p14 : in    std_logic := 'Z';  -- RESET#
        p15 : in    std_logic := 'Z';  -- A21
        p16 : in    std_logic := 'Z';  -- WP#/ACC
        p17 : out   std_logic;         -- RY/BY#
        p18 : in    std_logic := 'Z';  -- A18
        p19 : in    std_logic := 'Z';  -- A17
        p20 : in    std_logic := 'Z';  -- A7
        p21 : in    std_logic := 'Z';  -- A6
        p22 : in    std_logic := 'Z';  -- A5
        p23 : in    std_logic := 'Z';  -- A4
        p24 : in    std_logic := 'Z';  -- A3
        p25 : in    std_logic := 'Z';  -- A2
        p26 : in    std_logic := 'Z';  -- A1
        p27 : in    std_logic := 'Z';  -- NC
        p28 : in    std_logic := 'Z';  -- NC
        p29 : in    std_logic := 'Z';  -- VIO
        p30 : in    std_logic := 'Z';  -- NC
        p31 : in    std_logic := 'Z';  -- A0
        p32 : in    std_logic;         -- CE#
        p33 : in    std_logic := 'Z';  -- VSS
        p34 : in    std_logic;         -- OE#
        p35 : inout std_logic;         -- DQ0
        p36 : inout std_logic;         -- DQ8
        p37 : inout std_logic;         -- DQ1
        p38 : inout std_logic;         -- DQ9
        p39 : inout std_logic;         -- DQ2
        p40 : inout std_logic;         -- DQ10
        p41 : inout std_logic;         -- DQ3
        p42 : inout std_logic;         -- DQ11
        p43 : in    std_logic := 'Z';  -- VCC
        p44 : inout std_logic;         -- DQ4
        p45 : inout std_logic;         -- DQ12
        p46 : inout std_logic;         -- DQ5
        p47 : inout std_logic;         -- DQ13
        p48 : inout std_logic;         -- DQ6
        p49 : inout std_logic;         -- DQ14
        p50 : inout std_logic;         -- DQ7
        p51 : inout std_logic;         -- DQ15/A-1
        p52 : in    std_logic := 'Z';  -- VSS
        p53 : in    std_logic := 'Z';  -- BYTE#
        p54 : in    std_logic := 'Z';  -- A16
        p55 : in    std_logic := 'Z';  -- A25
        p56 : in    std_logic := 'Z'   -- A24
    );
end entity;

architecture model of norsim_tsop56_pins is
    signal A : std_logic_vector(25 downto 0);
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
    A <= (p55, p56, p1, p2, p15, p12, p11, p18, p19, p54, p3, p4, p5, p6, p7, p8, p9, p10, p20, p21,
        p22, p23, p24, p25, p26, p31);
    DQ <= (p51, p49, p47, p45, p42, p40, p38, p36, p50, p48, p46, p44, p41, p39, p37, p35);
    RESET_n <= p14;
    BYTE_n <= p53;
    WP_n <= p16;
    CE_n <= p32;
    OE_n <= p34;
    WE_n <= p13;
    VCC <= '1' when to_x01(p43) = '1' and to_x01(p33) /= '1' and to_x01(p52) /= '1' else '0';
    VIO <= '1' when to_x01(p29) = '1' else '0';
    p17 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop56_pins'path_name, PINOUT => "tsop56_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => p35, dq_in(1) => p37, dq_in(2) => p39, dq_in(3) => p41,
            dq_in(4) => p44, dq_in(5) => p46, dq_in(6) => p48, dq_in(7) => p50, dq_in(8) => p36,
            dq_in(9) => p38, dq_in(10) => p40, dq_in(11) => p42, dq_in(12) => p45,
            dq_in(13) => p47, dq_in(14) => p49, dq_in(15) => p51, dq_out(0) => p35,
            dq_out(1) => p37, dq_out(2) => p39, dq_out(3) => p41, dq_out(4) => p44,
            dq_out(5) => p46, dq_out(6) => p48, dq_out(7) => p50, dq_out(8) => p36,
            dq_out(9) => p38, dq_out(10) => p40, dq_out(11) => p42, dq_out(12) => p45,
            dq_out(13) => p47, dq_out(14) => p49, dq_out(15) => p51, ready => RY_BY_n,
            CE_n => p32, OE_n => p34, WE_n => p13, RESET_n => p14, BYTE_n => p53, WP_n => p16,
            ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC, VIO => VIO, is_valid => dq_valid,
            error_count => errors, warning_count => warnings, state_text => state,
            command_text => command, violation_text => violation);
end architecture;
