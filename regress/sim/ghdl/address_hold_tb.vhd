-- A host reads a multiplexed G18, and never calls `host_drives`. OE# falls OE_PS after ADV# rises,
-- and the address leaves the bus after HOLD_PS.
library ieee;
use ieee.std_logic_1164.all;
library norsim;

entity address_hold_tb is
    generic (OE_PS, HOLD_PS : natural := 0);
end entity;

architecture bench of address_hold_tb is
    signal ce_n, oe_n, adv_n : std_logic := '1';
    signal dq : std_logic_vector(15 downto 0) := (others => 'Z');
begin
    flash : entity norsim.norsim_easybga64_mux
        generic map (PART => "MT28GU256AAA2")
        port map (
            A => (others => '0'), ADQ => dq, CE_n => ce_n, OE_n => oe_n, WE_n => '1',
            ADV_n => adv_n, CLK => '0', WAIT_o => open);

    process
        procedure read_at(address : std_logic_vector(15 downto 0)) is
        begin
            ce_n <= '0', '1' after 240 ns;
            adv_n <= '0', '1' after 40 ns;
            oe_n <= '0' after 40 ns + OE_PS * 1 ps, '1' after 240 ns;
            dq <= address, (others => 'Z') after 40 ns + HOLD_PS * 1 ps;
            wait for 400 ns;
        end procedure;
    begin
        wait for 400 us;
        read_at(x"1234");
        read_at(x"0000");
        read_at(x"FFFF");
        wait;
    end process;
end architecture;
