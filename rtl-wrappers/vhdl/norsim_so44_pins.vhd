-- `make tables` generates this file from norsim_so44_pins.v.
-- SO44, without RY/BY#: the Am29LV160D in package S.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_so44_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- RESET#
        p2  : in    std_logic := 'Z';  -- A18
        p3  : in    std_logic := 'Z';  -- A17
        p4  : in    std_logic := 'Z';  -- A7
        p5  : in    std_logic := 'Z';  -- A6
        p6  : in    std_logic := 'Z';  -- A5
        p7  : in    std_logic := 'Z';  -- A4
        p8  : in    std_logic := 'Z';  -- A3
        p9  : in    std_logic := 'Z';  -- A2
        p10 : in    std_logic := 'Z';  -- A1
        p11 : in    std_logic := 'Z';  -- A0
        p12 : in    std_logic;         -- CE#
        p13 : in    std_logic := 'Z';  -- VSS
        p14 : in    std_logic;         -- OE#
        p15 : inout std_logic;         -- DQ0
        p16 : inout std_logic;         -- DQ8
        p17 : inout std_logic;         -- DQ1
        p18 : inout std_logic;         -- DQ9
        p19 : inout std_logic;         -- DQ2
        p20 : inout std_logic;         -- DQ10
        p21 : inout std_logic;         -- DQ3
        p22 : inout std_logic;         -- DQ11
        p23 : in    std_logic := 'Z';  -- VCC
        p24 : inout std_logic;         -- DQ4
        p25 : inout std_logic;         -- DQ12
        p26 : inout std_logic;         -- DQ5
        p27 : inout std_logic;         -- DQ13
        p28 : inout std_logic;         -- DQ6
        p29 : inout std_logic;         -- DQ14
        p30 : inout std_logic;         -- DQ7
        p31 : inout std_logic;         -- DQ15/A-1
        p32 : in    std_logic := 'Z';  -- VSS
        p33 : in    std_logic := 'Z';  -- BYTE#
        p34 : in    std_logic := 'Z';  -- A16
        p35 : in    std_logic := 'Z';  -- A15
        p36 : in    std_logic := 'Z';  -- A14
        p37 : in    std_logic := 'Z';  -- A13
        p38 : in    std_logic := 'Z';  -- A12
        p39 : in    std_logic := 'Z';  -- A11
        p40 : in    std_logic := 'Z';  -- A10
        p41 : in    std_logic := 'Z';  -- A9
        p42 : in    std_logic := 'Z';  -- A8
        p43 : in    std_logic := 'Z';  -- A19
        p44 : in    std_logic          -- WE#
    );
end entity;

architecture model of norsim_so44_pins is
    signal A : std_logic_vector(19 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RESET_n : std_logic;
    signal BYTE_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (p43, p2, p3, p34, p35, p36, p37, p38, p39, p40, p41, p42, p4, p5, p6, p7, p8, p9, p10,
        p11);
    DQ <= (p31, p29, p27, p25, p22, p20, p18, p16, p30, p28, p26, p24, p21, p19, p17, p15);
    RESET_n <= p1;
    BYTE_n <= p33;
    CE_n <= p12;
    OE_n <= p14;
    WE_n <= p44;
    VCC <= '1' when to_x01(p23) = '1' and to_x01(p13) /= '1' and to_x01(p32) /= '1' else '0';
    core : entity work.norsim_core
        generic map (
            PATH => norsim_so44_pins'path_name, PINOUT => "so44_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => p15, dq_in(1) => p17, dq_in(2) => p19, dq_in(3) => p21,
            dq_in(4) => p24, dq_in(5) => p26, dq_in(6) => p28, dq_in(7) => p30, dq_in(8) => p16,
            dq_in(9) => p18, dq_in(10) => p20, dq_in(11) => p22, dq_in(12) => p25,
            dq_in(13) => p27, dq_in(14) => p29, dq_in(15) => p31, dq_out(0) => p15,
            dq_out(1) => p17, dq_out(2) => p19, dq_out(3) => p21, dq_out(4) => p24,
            dq_out(5) => p26, dq_out(6) => p28, dq_out(7) => p30, dq_out(8) => p16,
            dq_out(9) => p18, dq_out(10) => p20, dq_out(11) => p22, dq_out(12) => p25,
            dq_out(13) => p27, dq_out(14) => p29, dq_out(15) => p31, CE_n => p12, OE_n => p14,
            WE_n => p44, RESET_n => p1, BYTE_n => p33, WP_n => '1', ACC => '1', AVD_n => '1',
            CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
