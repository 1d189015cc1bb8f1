-- `make tables` generates this file from norsim_so44_x8_pins.v.
-- SO44: the Am29F016D in package S.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_so44_x8_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic := 'Z';  -- NC
        p2  : in    std_logic := 'Z';  -- RESET#
        p3  : in    std_logic := 'Z';  -- A11
        p4  : in    std_logic := 'Z';  -- A10
        p5  : in    std_logic := 'Z';  -- A9
        p6  : in    std_logic := 'Z';  -- A8
        p7  : in    std_logic := 'Z';  -- A7
        p8  : in    std_logic := 'Z';  -- A6
        p9  : in    std_logic := 'Z';  -- A5
        p10 : in    std_logic := 'Z';  -- A4
        p11 : in    std_logic := 'Z';  -- NC
        p12 : in    std_logic := 'Z';  -- NC
        p13 : in    std_logic := 'Z';  -- A3
        p14 : in    std_logic := 'Z';  -- A2
        p15 : in    std_logic := 'Z';  -- A1
        p16 : in    std_logic := 'Z';  -- A0
        p17 : inout std_logic;         -- DQ0
        p18 : inout std_logic;         -- DQ1
        p19 : inout std_logic;         -- DQ2
        p20 : inout std_logic;         -- DQ3
        p21 : in    std_logic := 'Z';  -- VSS
        p22 : in    std_logic := 'Z';  -- VSS
        p23 : in    std_logic := 'Z';  -- VCC
        p24 : inout std_logic;         -- DQ4
        p25 : inout std_logic;         -- DQ5
        p26 : inout std_logic;         -- DQ6
        p27 : inout std_logic;         -- DQ7
        p28 : out   std_logic;         -- RY/BY#
        p29 : in    std_logic;         -- OE#
        p30 : in    std_logic;         -- WE#
        p31 : in    std_logic := 'Z';  -- NC
        p32 : in    std_logic := 'Z';  -- A20
        p33 : in    std_logic := 'Z';  -- NC
        p34 : in    std_logic := 'Z';  -- NC
        p35 : in    std_logic := 'Z';  -- A19
        p36 : in    std_logic := 'Z';  -- A18
        p37 : in    std_logic := 'Z';  -- A17
        p38 : in    std_logic := 'Z';  -- A16
        p39 : in    std_logic := 'Z';  -- A15
        p40 : in    std_logic := 'Z';  -- A14
        p41 : in    std_logic := 'Z';  -- A13
        p42 : in    std_logic := 'Z';  -- A12
        p43 : in    std_logic;         -- CE#
        p44 : in    std_logic := 'Z'   -- VCC
    );
end entity;

architecture model of norsim_so44_x8_pins is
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
    A <= (p32, p35, p36, p37, p38, p39, p40, p41, p42, p3, p4, p5, p6, p7, p8, p9, p10, p13, p14,
        p15, p16);
    DQ <= (p27, p26, p25, p24, p20, p19, p18, p17);
    RESET_n <= p2;
    CE_n <= p43;
    OE_n <= p29;
    WE_n <= p30;
    VCC <= '1' when to_x01(p23) = '1' and to_x01(p44) = '1' and to_x01(p21) /= '1' and to_x01(p22)
        /= '1' else '0';
    p28 <= RY_BY_n;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_so44_x8_pins'path_name, PINOUT => "so44_x8_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p17, dq_in(1) => p18, dq_in(2) => p19, dq_in(3) => p20,
            dq_in(4) => p24, dq_in(5) => p25, dq_in(6) => p26, dq_in(7) => p27, dq_out(0) => p17,
            dq_out(1) => p18, dq_out(2) => p19, dq_out(3) => p20, dq_out(4) => p24,
            dq_out(5) => p25, dq_out(6) => p26, dq_out(7) => p27, ready => RY_BY_n, CE_n => p43,
            OE_n => p29, WE_n => p30, RESET_n => p2, BYTE_n => '1', WP_n => '1', ACC => '1',
            AVD_n => '1', CLK => '0', VCC => VCC, is_valid => dq_valid, error_count => errors,
            warning_count => warnings, state_text => state, command_text => command,
            violation_text => violation);
end architecture;
