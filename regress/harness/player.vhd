-- player.v for GHDL: plays the file SCRIPT on the entity that PINOUT names, such as tsop48.
-- To reach all nine values, it spells each level and each X on the inputs in every way in turn.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

library norsim;
use norsim.norsim_pkg.all;

entity player is
    generic (SCRIPT, PINOUT : string := "?"; WATCH : boolean := false);
end entity;

architecture bench of player is
    subtype word is std_logic_vector(15 downto 0);
    subtype number is std_logic_vector(63 downto 0);

    constant CHIP : norsim_handle := norsim_find(PINOUT);
    signal p      : number        := x"00000000000001FF";
    signal dq     : word          := (others => 'Z');
    signal ready  : std_logic     := 'Z';

    procedure say(text : string) is
    begin
        write(output, "player: " & text & LF);
    end procedure;

    impure function now_ps return string is
        constant TEXT : string := to_string(now - now mod 1 ps, ps);
    begin
        return TEXT(1 to TEXT'length - 3);
    end function;

    function bits_that_are(level : std_logic; bits : word) return word is
        variable result : word := (others => '0');
    begin
        for i in bits'range loop
            result(i) := '1' when bits(i) = level else '0';
        end loop;
        return result;
    end function;

    impure function ready_code return natural is
    begin
        case ready is
            when '0'    => return 0;
            when '1'    => return 1;
            when 'Z'    => return 2;
            when others => return 3;
        end case;
    end function;

    impure function outputs return string is
    begin
        return now_ps & " " & to_hstring(bits_that_are('1', dq)) & " " &
               to_hstring(bits_that_are('X', dq)) & " " & to_hstring(bits_that_are('Z', dq)) &
               " " & to_string(ready_code);
    end function;
begin
    g : if PINOUT = "tsop48" generate
        tsop48 : entity norsim.norsim_tsop48 generic map (ADDRESS_BITS => 22)
            port map (p(53 downto 32), dq, p(0), p(1), p(2), p(3), p(4), p(5), ready);
    elsif PINOUT = "tsop40" generate
        tsop40 : entity norsim.norsim_tsop40
            port map (p(52 downto 32), dq(7 downto 0), p(0), p(1), p(2), p(3), ready);
    elsif PINOUT = "fbga80" generate
        fbga80 : entity norsim.norsim_fbga80
            port map (p(54 downto 32), dq, p(0), p(1), p(2), p(7), p(9), ready, p(3), p(5), p(6));
    elsif PINOUT = "tsop56_j3" generate
        tsop56_j3 : entity norsim.norsim_tsop56_j3
            port map (p(56 downto 32), dq, p(0), p(10), p(11), p(1), p(2), p(3), p(4), p(5), ready);
    elsif PINOUT = "easybga64" generate
        easybga64 : entity norsim.norsim_easybga64
            port map (p(57 downto 32), dq, p(0), p(1), p(2), p(7), p(9), ready, p(3), p(5), p(6));
    elsif PINOUT = "easybga64_mux" generate
        easybga64_mux : entity norsim.norsim_easybga64_mux
            port map (p(57 downto 48), dq, p(0), p(1), p(2), p(7), p(9), ready, p(3), p(5), p(6));
    else generate
        flash : entity norsim.norsim_flash generic map (ADDRESS_BITS => 28)
            port map (p(59 downto 32), dq, p(0), p(1), p(2), p(3), p(4), p(5), ready);
    end generate;

    -- The last line of a time step counts.
    watcher : process (dq, ready)
    begin
        if WATCH then
            say("outputs " & outputs & " " & to_string(ready_code) & " " &
                to_string(boolean'pos(dq_valid(CHIP))));
        end if;
    end process;

    process
        file steps                           : text open read_mode is SCRIPT;
        variable rest, verb                  : line;
        variable step                        : natural := 0;
        variable a, b, c, d                  : number;
        variable released                    : word := (others => '1');
        variable seen, seen_before           : word := (others => '0');
        variable old_errors, old_warnings    : natural := 0;

        impure function next_word return string is
            variable text   : string(1 to 32);
            variable length : natural;
        begin
            sread(rest, text, length);
            return text(1 to length);
        end function;

        impure function next_number return number is
            constant DIGITS : string := next_word;
            variable padded : line   := new string'(string'(1 to 16 - DIGITS'length => '0') & DIGITS);
            variable value  : number;
        begin
            hread(padded, value);
            deallocate(padded);
            return value;
        end function;

        impure function text return string is
        begin
            return rest(rest'low + 1 to rest'high);
        end function;

        function int(value : std_logic_vector) return natural is
        begin
            return to_integer(unsigned(value));
        end function;

        procedure drive is
            constant LOWS     : std_logic_vector(0 to 1) := "0L";
            constant HIGHS    : std_logic_vector(0 to 1) := "1H";
            constant UNKNOWNS : std_logic_vector(0 to 3) := "XUW-";
        begin
            for i in p'range loop
                p(i) <= UNKNOWNS(step mod 4) when b(i) or c(i) else
                        HIGHS(step mod 2) when a(i) else LOWS(step mod 2);
            end loop;
            for i in dq'range loop
                dq(i) <= 'Z' when c(16 + i) else 'X' when b(16 + i) else a(16 + i);
            end loop;
            if released /= c(31 downto 16) then
                host_drives(CHIP, not c(31 downto 16));
            end if;
            released := c(31 downto 16);
        end procedure;

        procedure look_at_dq is
        begin
            seen_before := seen;
            seen        := bits_that_are('1', dq);
        end procedure;

        procedure check(holds : boolean; saw : string) is
        begin
            if not holds then
                say("failed " & to_string(step) & " " & saw);
            end if;
        end procedure;

        -- The bits of `known` must have their levels, and the others be X or float.
        procedure check_dq(levels, known, unknown, floating : word) is
            constant XS : word := bits_that_are('X', dq);
            constant ZS : word := bits_that_are('Z', dq);
        begin
            look_at_dq;
            check((((seen xor levels) and known and not XS) or
                   ((ZS xor floating) and (known or unknown or floating)) or
                   ((XS xor unknown) and (known or unknown))) = x"0000", to_string(dq));
        end procedure;

        procedure check_messages is
            constant NEW_ERRORS   : natural := errors(CHIP) - old_errors;
            constant NEW_WARNINGS : natural := warnings(CHIP) - old_warnings;
        begin
            check(NEW_ERRORS = int(a) and (NEW_WARNINGS = int(b) or int(c) /= 0),
                  to_string(NEW_ERRORS) & " errors, " & to_string(NEW_WARNINGS) & " warnings");
            old_errors   := errors(CHIP);
            old_warnings := warnings(CHIP);
        end procedure;

        procedure peeked(value : std_logic_vector) is
        begin
            if int(c) /= 0 then
                check(int(value) = int(b), to_hstring(value));
            else
                say("peek " & to_hstring(value));
            end if;
        end procedure;

        procedure play(name : string) is
            alias aw : word is a(15 downto 0);
            alias bw : word is b(15 downto 0);
        begin
            if name = "pins" then drive;
            elsif name = "dq" then check_dq(aw, bw, c(15 downto 0), d(15 downto 0));
            elsif name = "toggled" then
                check(((seen xor seen_before) and (aw or bw)) = aw, to_hstring(seen xor seen_before));
            elsif name = "ready" then check(ready_code = int(a), to_string(ready));
            elsif name = "capture" then
                look_at_dq;
                say("capture " & outputs);
            elsif name = "messages" then check_messages;
            elsif name = "count" then check(count(CHIP, text) = int(a), to_string(count(CHIP, text)));
            elsif name = "peek8" then peeked(peek8(CHIP, int(a)));
            elsif name = "peek16" then peeked(peek16(CHIP, int(a)));
            elsif name = "sample" then sample(CHIP);
            elsif name = "set" then set(CHIP, text);
            elsif name = "power" then power(CHIP, a(0) = '1');
            elsif name = "voltage" then high_voltage(CHIP, text, a(0) = '1');
            elsif name = "inject" then inject(CHIP, text);
            elsif name = "poke8" then poke8(CHIP, int(a), b(7 downto 0));
            elsif name = "poke16" then poke16(CHIP, int(a), bw);
            elsif name = "load" then load(CHIP, text);
            elsif name = "dump" then dump(CHIP, text);
            else
                assert name = "end" report "unknown step " & name severity failure;
                say("done");
                std.env.finish;
            end if;
        end procedure;

        variable due : time;
    begin
        loop
            readline(steps, rest);
            due := time'value(next_word & " ps");
            deallocate(verb);
            verb := new string'(next_word);
            a    := next_number;
            b    := next_number;
            c    := next_number;
            d    := next_number;
            if due > now then
                wait for due - now;
            end if;
            play(verb.all);
            step := step + 1;
        end loop;
    end process;
end architecture;
