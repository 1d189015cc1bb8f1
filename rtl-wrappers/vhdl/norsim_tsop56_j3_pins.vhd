-- `make tables` generates this file from norsim_tsop56_j3_pins.v.
-- TSOP56: the J3.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop56_j3_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A22
        p2  : in    std_logic := 'Z';  -- CE1
        p3  : in    std_logic := 'Z';  -- A21
        p4  : in    std_logic := 'Z';  -- A20
        p5  : in    std_logic := 'Z';  -- A19
        p6  : in    std_logic := 'Z';  -- A18
        p7  : in    std_logic := 'Z';  -- A17
        p8  : in    std_logic := 'Z';  -- A16
        p9  : in    std_logic := 'Z';  -- VCC
        p10 : in    std_logic := 'Z';  -- A15
        p11 : in    std_logic := 'Z';  -- A14
        p12 : in    std_logic := 'Z';  -- A13
        p13 : in    std_logic := 'Z';  -- A12
        p14 : in    std_logic;         -- CE0
        p15 : in    std_logic := 'Z';  -- VPEN
        p16 : in    std_logic := 'Z';  -- RP#
        p17 : in    std_logic := 'Z';  -- A11
        p18 : in    std_logic := 'Z';  -- A10
        p19 : in    std_logic := 'Z';  -- A9
        p20 : in    std_logic := 'Z';  -- A8
        p21 : in    std_logic := 'Z';  -- GND
        p22 : in    std_logic := 'Z';  -- A7
        p23 : in    std_logic := 'Z';  -- A6
        p24 : in    std_logic := 'Z';  -- A5
        p25 : in    std_logic := 'Z';  -- A4
        p26 : in    std_logic := 'Z';  -- A3
        p27 : in    std_logic := 'Z';  -- A2
        p28 : in    std_logic := 'Z';  -- A1
        p29 : in    std_logic := 'Z';  -- CE2
        p30 : in    std_logic := 'Z';  -- A23
        p31 : in    std_logic := 'Z';  -- BYTE#
        p32 : in    std_logic := 'Z';  -- A0
        p33 : inout std_logic;         -- DQ0
        p34 : inout std_logic;         -- DQ8
        p35 : inout std_logic;         -- DQ1
        p36 : inout std_logic;         -- DQ9
        p37 : in    std_logic := 'Z';  -- VCC
        p38 : inout std_logic;         -- DQ2
        p39 : inout std_logic;         -- DQ10
        p40 : inout std_logic;         -- DQ3
        p41 : inout std_logic;         -- DQ11
        p42 : in    std_logic := 'Z';  -- GND
        p43 : in    std_logic := 'Z';  -- VCCQ
        p44 : inout std_logic;         -- DQ4
        p45 : inout std_logic;         -- DQ12
        p46 : inout std_logic;         -- DQ5
        p47 : inout std_logic;         -- DQ13
        p48 : in    std_logic := 'Z';  -- GND
        p49 : inout std_logic;         -- DQ6
        p50 : inout std_logic;         -- DQ14
        p51 : inout std_logic;         -- DQ7
        p52 : inout std_logic;         -- DQ15
        p53 : out   std_logic;         -- STS
        p54 : in    std_logic;         -- OE#
        p55 : in    std_logic;         -- WE#
        p56 : in    std_logic := 'Z'   -- RFU
    );
end entity;

architecture model of norsim_tsop56_j3_pins is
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
    A <= (p30, p1, p3, p4, p5, p6, p7, p8, p10, p11, p12, p13, p17, p18, p19, p20, p22, p23, p24,
        p25, p26, p27, p28, p32);
    DQ <= (p52, p50, p47, p45, p41, p39, p36, p34, p51, p49, p46, p44, p40, p38, p35, p33);
    RP_n <= p16;
    RESET_n <= RP_n;
    BYTE_n <= p31;
    VPEN <= p15;
    WP_n <= VPEN;
    CE2 <= p29;
    CE1 <= p2;
    CE0 <= p14;
    CE_n <= CE0;
    OE_n <= p54;
    WE_n <= p55;
    VCC <= '1' when to_x01(p9) = '1' and to_x01(p37) = '1' and to_x01(p21) /= '1' and to_x01(p42) /=
        '1' and to_x01(p48) /= '1' else '0';
    VIO <= '1' when to_x01(p43) = '1' else '0';
    p53 <= STS;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop56_j3_pins'path_name, PINOUT => "tsop56_j3_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => p33, dq_in(1) => p35, dq_in(2) => p38, dq_in(3) => p40,
            dq_in(4) => p44, dq_in(5) => p46, dq_in(6) => p49, dq_in(7) => p51, dq_in(8) => p34,
            dq_in(9) => p36, dq_in(10) => p39, dq_in(11) => p41, dq_in(12) => p45,
            dq_in(13) => p47, dq_in(14) => p50, dq_in(15) => p52, dq_out(0) => p33,
            dq_out(1) => p35, dq_out(2) => p38, dq_out(3) => p40, dq_out(4) => p44,
            dq_out(5) => p46, dq_out(6) => p49, dq_out(7) => p51, dq_out(8) => p34,
            dq_out(9) => p36, dq_out(10) => p39, dq_out(11) => p41, dq_out(12) => p45,
            dq_out(13) => p47, dq_out(14) => p50, dq_out(15) => p52, ready => STS, CE_n => p14,
            OE_n => p54, WE_n => p55, RESET_n => p16, BYTE_n => p31, WP_n => p15, ACC => '1',
            AVD_n => '1', CLK => '0', CE1 => p2, CE2 => p29, VCC => VCC, VIO => VIO,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
