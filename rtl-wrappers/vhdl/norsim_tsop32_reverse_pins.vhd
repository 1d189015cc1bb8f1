-- `make tables` generates this file from norsim_tsop32_reverse_pins.v.
-- Reverse TSOP32: the Am29F040B in package F.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_tsop32_reverse_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        p1  : in    std_logic;         -- OE#
        p2  : in    std_logic := 'Z';  -- A10
        p3  : in    std_logic;         -- CE#
        p4  : inout std_logic;         -- DQ7
        p5  : inout std_logic;         -- DQ6
        p6  : inout std_logic;         -- DQ5
        p7  : inout std_logic;         -- DQ4
        p8  : inout std_logic;         -- DQ3
        p9  : in    std_logic := 'Z';  -- VSS
        p10 : inout std_logic;         -- DQ2
        p11 : inout std_logic;         -- DQ1
        p12 : inout std_logic;         -- DQ0
        p13 : in    std_logic := 'Z';  -- A0
        p14 : in    std_logic := 'Z';  -- A1
        p15 : in    std_logic := 'Z';  -- A2
        p16 : in    std_logic := 'Z';  -- A3
        p17 : in    std_logic := 'Z';  -- A4
        p18 : in    std_logic := 'Z';  -- A5
        p19 : in    std_logic := 'Z';  -- A6
        p20 : in    std_logic := 'Z';  -- A7
        p21 : in    std_logic := 'Z';  -- A12
        p22 : in    std_logic := 'Z';  -- A15
        p23 : in    std_logic := 'Z';  -- A16
        p24 : in    std_logic := 'Z';  -- A18
        p25 : in    std_logic := 'Z';  -- VCC
        p26 : in    std_logic;         -- WE#
        p27 : in    std_logic := 'Z';  -- A17
        p28 : in    std_logic := 'Z';  -- A14
        p29 : in    std_logic := 'Z';  -- A13
        p30 : in    std_logic := 'Z';  -- A8
        p31 : in    std_logic := 'Z';  -- A9
        p32 : in    std_logic := 'Z'   -- A11
    );
end entity;

architecture model of norsim_tsop32_reverse_pins is
    signal A : std_logic_vector(18 downto 0);
    signal DQ : std_logic_vector(7 downto 0);
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (p24, p27, p23, p22, p28, p29, p21, p32, p2, p31, p30, p20, p19, p18, p17, p16, p15, p14,
        p13);
    DQ <= (p4, p5, p6, p7, p8, p10, p11, p12);
    CE_n <= p3;
    OE_n <= p1;
    WE_n <= p26;
    VCC <= '1' when to_x01(p25) = '1' and to_x01(p9) /= '1' else '0';
    core : entity work.norsim_core
        generic map (
            PATH => norsim_tsop32_reverse_pins'path_name, PINOUT => "tsop32_reverse_pins",
            PART => PART, IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME,
            ADDRESS_BITS => A'length, DATA_BITS => 8)
        port map (
            A => A, dq_in(0) => p12, dq_in(1) => p11, dq_in(2) => p10, dq_in(3) => p8,
            dq_in(4) => p7, dq_in(5) => p6, dq_in(6) => p5, dq_in(7) => p4, dq_out(0) => p12,
            dq_out(1) => p11, dq_out(2) => p10, dq_out(3) => p8, dq_out(4) => p7, dq_out(5) => p6,
            dq_out(6) => p5, dq_out(7) => p4, CE_n => p3, OE_n => p1, WE_n => p26, RESET_n => '1',
            BYTE_n => '1', WP_n => '1', ACC => '1', AVD_n => '1', CLK => '0', VCC => VCC,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
