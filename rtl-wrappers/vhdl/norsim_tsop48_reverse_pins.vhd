-- `make tables` generates this file from norsim_tsop48_reverse_pins.v.
-- Reverse TSOP48: the Am29LV160D in package F.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop48_reverse_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- A16
        p2  : in    std_logic := 'Z';  -- BYTE#
        p3  : in    std_logic := 'Z';  -- VSS
        p4  : inout std_logic;         -- DQ15/A-1
        p5  : inout std_logic;         -- DQ7
        p6  : inout std_logic;         -- DQ14
        p7  : inout std_logic;         -- DQ6
        p8  : inout std_logic;         -- DQ13
        p9  : inout std_logic;         -- DQ5
        p10 : inout std_logic;         -- DQ12
        p11 : inout std_logic;         -- DQ4
        p12 : in    std_logic := 'Z';  -- VCC
        p13 : inout std_logic;         -- DQ11
        p14 : inout std_logic;         -- DQ3
        p15 : inout std_logic;         -- DQ10
        p16 : inout std_logic;         -- DQ2
        p17 : inout std_logic;         -- DQ9
        p18 : inout std_logic;         -- DQ1
        p19 : inout std_logic;         -- DQ8
        p20 : inout std_logic;         -- DQ0
        p21 : in    std_logic;         -- OE#
        p22 : in    std_logic := 'Z';  -- VSS
        p23 : in    std_logic;         -- CE#
        p24 : in    std_logic := 'Z';  -- A0
        p25 : in    std_logic := 'Z';  -- A1
        p26 : in    std_logic := 'Z';  -- A2
        p27 : in    std_logic := 'Z';  -- A3
        p28 : in    std_logic := 'Z';  -- A4
        p29 : in    std_logic := 'Z';  -- A5
        p30 : in    std_logic := 'Z';  -- A6
        p31 : in    std_logic := 'Z';  -- A7
        p32 : in    std_logic := 'Z';  -- A17
        p33 : in    std_logic := 'Z';  -- A18
        p34 : out   std_logic;         -- RY/BY#
        p35 : in    std_logic := 'Z';  -- NC
        p36 : in    std_logic := 'Z';  -- NC
        p37 : in    std_logic := 'Z';  -- RESET#
        p38 : in    std_logic;         -- WE#
        p39 : in    std_logic := 'Z';  -- NC
        p40 : in    std_logic := 'Z';  -- A19
        p41 : in    std_logic := 'Z';  -- A8
        p42 : in    std_logic := 'Z';  -- A9
        p43 : in    std_logic := 'Z';  -- A10
        p44 : in    std_logic := 'Z';  -- A11
        p45 : in    std_logic := 'Z';  -- A12
        p46 : in    std_logic := 'Z';  -- A13
        p47 : in    std_logic := 'Z';  -- A14
        p48 : in    std_logic := 'Z'   -- A15
    );
end entity;

architecture model of norsim_tsop48_reverse_pins is
    signal A : std_logic_vector(19 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RESET_n : std_logic;
    signal BYTE_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal RY_BY_n : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (p40, p33, p32, p1, p48, p47, p46, p45, p44, p43, p42, p41, p31, p30, p29, p28, p27, p26,
        p25, p24);
    DQ <= (p4, p6, p8, p10, p13, p15, p17, p19, p5, p7, p9, p11, p14, p16, p18, p20);
    RESET_n <= p37;
    BYTE_n <= p2;
    CE_n <= p23;
    OE_n <= p21;
    WE_n <= p38;
    VCC <= '1' when to_x01(p12) = '1' and to_x01(p3) /= '1' and to_x01(p22) /= '1' else '0';
    p34 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop48_reverse_pins'path_name, PINOUT => "tsop48_reverse_pins",
            PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME,
            ADDRESS_BITS => A'length, DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => p20, dq_in(1) => p18, dq_in(2) => p16, dq_in(3) => p14,
            dq_in(4) => p11, dq_in(5) => p9, dq_in(6) => p7, dq_in(7) => p5, dq_in(8) => p19,
            dq_in(9) => p17, dq_in(10) => p15, dq_in(11) => p13, dq_in(12) => p10,
            dq_in(13) => p8, dq_in(14) => p6, dq_in(15) => p4, dq_out(0) => p20, dq_out(1) => p18,
            dq_out(2) => p16, dq_out(3) => p14, dq_out(4) => p11, dq_out(5) => p9,
            dq_out(6) => p7, dq_out(7) => p5, dq_out(8) => p19, dq_out(9) => p17,
            dq_out(10) => p15, dq_out(11) => p13, dq_out(12) => p10, dq_out(13) => p8,
            dq_out(14) => p6, dq_out(15) => p4, ready => RY_BY_n, CE_n => p23, OE_n => p21,
            WE_n => p38, RESET_n => p37, BYTE_n => p2, WP_n => '1', ACC => '1', AVD_n => '1',
            CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
