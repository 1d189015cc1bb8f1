-- `make tables` generates this file from norsim_easybga64_pins.v.
-- Easy BGA: the G18 and the P30, whose datasheet numbers the address lines from A1.
library ieee;
use ieee.std_logic_1164.all;

entity norsim_easybga64_pins is
    generic (
        PART    : string := "";
        IMAGE   : string := "";
        OPTIONS : string := "";
        NAME    : string := ""
    );
    port (
        a1 : in    std_logic := 'Z';  -- A0
        a2 : in    std_logic := 'Z';  -- A5
        a3 : in    std_logic := 'Z';  -- A7
        a4 : in    std_logic := 'Z';  -- VPP
        a5 : in    std_logic := 'Z';  -- A12
        a6 : in    std_logic := 'Z';  -- VCC
        a7 : in    std_logic := 'Z';  -- A17
        a8 : in    std_logic := 'Z';  -- A21
        b1 : in    std_logic := 'Z';  -- A1
        b2 : in    std_logic := 'Z';  -- VSS
        b3 : in    std_logic := 'Z';  -- A8
        b4 : in    std_logic;         -- CE#
        b5 : in    std_logic := 'Z';  -- A13
        b6 : in    std_logic := 'Z';  -- A24
        b7 : in    std_logic := 'Z';  -- A18
        b8 : in    std_logic := 'Z';  -- A25
        c1 : in    std_logic := 'Z';  -- A2
        c2 : in    std_logic := 'Z';  -- A6
        c3 : in    std_logic := 'Z';  -- A9
        c4 : in    std_logic := 'Z';  -- A11
        c5 : in    std_logic := 'Z';  -- A14
        c6 : in    std_logic := 'Z';  -- WP#
        c7 : in    std_logic := 'Z';  -- A19
        c8 : in    std_logic := 'Z';  -- A20
        d1 : in    std_logic := 'Z';  -- A3
        d2 : in    std_logic := 'Z';  -- A4
        d3 : in    std_logic := 'Z';  -- A10
        d4 : in    std_logic := 'Z';  -- RST#
        d5 : in    std_logic := 'Z';  -- VCCQ
        d6 : in    std_logic := 'Z';  -- VCCQ
        d7 : in    std_logic := 'Z';  -- A15
        d8 : in    std_logic := 'Z';  -- A16
        e1 : inout std_logic;         -- DQ8
        e2 : inout std_logic;         -- DQ1
        e3 : inout std_logic;         -- DQ9
        e4 : inout std_logic;         -- DQ3
        e5 : inout std_logic;         -- DQ4
        e6 : in    std_logic := 'Z';  -- CLK
        e7 : inout std_logic;         -- DQ15
        e8 : in    std_logic := 'Z';  -- RFU
        f1 : in    std_logic := 'Z';  -- RFU
        f2 : inout std_logic;         -- DQ0
        f3 : inout std_logic;         -- DQ10
        f4 : inout std_logic;         -- DQ11
        f5 : inout std_logic;         -- DQ12
        f6 : in    std_logic := 'Z';  -- ADV#
        f7 : out   std_logic;         -- WAIT
        f8 : in    std_logic;         -- OE#
        g1 : in    std_logic := 'Z';  -- A22
        g2 : in    std_logic := 'Z';  -- RFU
        g3 : inout std_logic;         -- DQ2
        g4 : in    std_logic := 'Z';  -- VCCQ
        g5 : inout std_logic;         -- DQ5
        g6 : inout std_logic;         -- DQ6
        g7 : inout std_logic;         -- DQ14
        g8 : in    std_logic;         -- WE#
        h1 : in    std_logic := 'Z';  -- RFU
        h2 : in    std_logic := 'Z';  -- VSSQ
        h3 : in    std_logic := 'Z';  -- VCC
        h4 : in    std_logic := 'Z';  -- VSS
        h5 : inout std_logic;         -- DQ13
        h6 : in    std_logic := 'Z';  -- VSSQ
        h7 : inout std_logic;         -- DQ7
        h8 : in    std_logic := 'Z'   -- A23
    );
end entity;

architecture model of norsim_easybga64_pins is
    signal A : std_logic_vector(25 downto 0);
    signal DQ : std_logic_vector(15 downto 0);
    signal RST_n : std_logic;
    signal RESET_n : std_logic;
    signal WP_n : std_logic;
    signal VPP : std_logic;
    signal ACC : std_logic;
    signal CLK : std_logic;
    signal ADV_n : std_logic;
    signal AVD_n : std_logic;
    signal CE_n : std_logic;
    signal OE_n : std_logic;
    signal WE_n : std_logic;
    signal VCC : std_logic;
    signal VIO : std_logic;
    signal WAIT_o : std_logic;
    signal errors, warnings          : natural;
    signal state, command, violation : std_logic_vector(255 downto 0);
    signal dq_valid                  : std_logic;
begin
    A <= (b8, b6, h8, g1, a8, c8, c7, b7, a7, d8, d7, c5, b5, a5, c4, d3, c3, b3, a3, c2, a2, d2,
        d1, c1, b1, a1);
    DQ <= (e7, g7, h5, f5, f4, f3, e3, e1, h7, g6, g5, e5, e4, g3, e2, f2);
    RST_n <= d4;
    RESET_n <= RST_n;
    WP_n <= c6;
    VPP <= a4;
    ACC <= VPP;
    CLK <= e6;
    ADV_n <= f6;
    AVD_n <= ADV_n;
    CE_n <= b4;
    OE_n <= f8;
    WE_n <= g8;
    VCC <= '1' when to_x01(a6) = '1' and to_x01(h3) = '1' and to_x01(b2) /= '1' and to_x01(h2) /=
        '1' and to_x01(h4) /= '1' and to_x01(h6) /= '1' else '0';
    VIO <= '1' when to_x01(d5) = '1' and to_x01(d6) = '1' and to_x01(g4) = '1' else '0';
    f7 <= WAIT_o;
    core : entity work.norsim_core
        generic map (
            PATH => norsim_easybga64_pins'path_name, PINOUT => "easybga64_pins", PART => PART,
            IMAGE => IMAGE, OPTIONS => OPTIONS, NAME => NAME, ADDRESS_BITS => A'length,
            DATA_BITS => 16)
        port map (
            A => A, dq_in(0) => f2, dq_in(1) => e2, dq_in(2) => g3, dq_in(3) => e4,
            dq_in(4) => e5, dq_in(5) => g5, dq_in(6) => g6, dq_in(7) => h7, dq_in(8) => e1,
            dq_in(9) => e3, dq_in(10) => f3, dq_in(11) => f4, dq_in(12) => f5, dq_in(13) => h5,
            dq_in(14) => g7, dq_in(15) => e7, dq_out(0) => f2, dq_out(1) => e2, dq_out(2) => g3,
            dq_out(3) => e4, dq_out(4) => e5, dq_out(5) => g5, dq_out(6) => g6, dq_out(7) => h7,
            dq_out(8) => e1, dq_out(9) => e3, dq_out(10) => f3, dq_out(11) => f4,
            dq_out(12) => f5, dq_out(13) => h5, dq_out(14) => g7, dq_out(15) => e7,
            ready => WAIT_o, CE_n => b4, OE_n => f8, WE_n => g8, RESET_n => d4, BYTE_n => '1',
            WP_n => c6, ACC => a4, AVD_n => f6, CLK => e6, VCC => VCC, VIO => VIO,
            is_valid => dq_valid, error_count => errors, warning_count => warnings,
            state_text => state, command_text => command, violation_text => violation);
end architecture;
