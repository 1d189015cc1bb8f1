// Cases for norsim.hpp, run in an empty folder. The argument names one.
#include <norsim.hpp>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>

#define CHECK(condition) check(condition, #condition, __LINE__)

namespace
{

using norsim::Flash;
using norsim::Pins;

const char *const PART = "MBM29F160TE70";
constexpr std::uint64_t NS = NORSIM_NS;

void check(bool holds, const char *condition, int line)
{
    if (!holds) {
        std::cout << "line " << line << ": " << condition << '\n';
        std::exit(1);
    }
}

template <typename Exception = norsim::Error, typename Action>
bool throws(const std::string &words, Action action)
{
    try {
        action();
    } catch (const Exception &error) {
        std::cout << "caught: " << error.what() << '\n';
        return std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

norsim::Run run_with(std::vector<const char *> arguments)
{
    arguments.insert(arguments.begin(), "harness");
    return {static_cast<int>(arguments.size()), arguments.data()};
}

norsim::Config named(const std::string &name)
{
    norsim::Config config(PART);
    config.name = name;
    return config;
}

Pins reading(std::uint32_t address)
{
    return Pins().address(address).ce_n(false).oe_n(false);
}

void write_by_pins(Flash &flash, std::uint32_t address, std::uint16_t data,
                   std::uint64_t pulse_ps = 35 * NS)
{
    const std::uint64_t start_ps = flash.now_ps();
    Pins pins = Pins().address(address).dq(data, true).ce_n(false);
    flash.set_pins(start_ps + 10 * NS, pins);
    flash.set_pins(start_ps + 30 * NS, pins.we_n(false));
    flash.set_pins(start_ps + 30 * NS + pulse_ps, pins.we_n(true));
    flash.set_pins(start_ps + 100 * NS, Pins());
}

void command(Flash &flash, std::uint16_t code, std::uint32_t address = 0x555)
{
    flash.write(0x555, 0xAA);
    flash.write(0x2AA, 0x55);
    flash.write(address, code);
}

void start_erase(Flash &flash)
{
    command(flash, 0x80);
    command(flash, 0x30, 0x8000);
}

void data_is_valid_exactly_at_tacc()
{
    Flash flash(PART);
    flash.poke16(0x10, 0x1234);
    flash.set_pins(100 * NS, reading(0x10));
    CHECK(flash.advance(170 * NS - 1).dq() == 0xEDCB && !flash.dq_valid());
    CHECK(flash.advance(170 * NS).dq() == 0x1234 && flash.dq_valid());
    flash.sample();
    CHECK(flash.finish() && flash.violations().empty());
}

void unchanged_pins_still_move_time()
{
    Flash flash(PART);
    flash.set_pins(0, reading(0x10));
    CHECK(flash.set_pins(70 * NS, reading(0x10)).dq_valid());
    CHECK(flash.set_pins(60 * NS, reading(0x10)).now_ps() == 70 * NS);
}

void an_early_sample_is_an_error()
{
    Flash flash(PART);
    flash.set_pins(100 * NS, reading(0x10)).advance(169 * NS).sample();
    CHECK(flash.count("tACC") == 1 && flash.violations().at(0).time_ps == 169 * NS);
}

void pins_say_who_drives_dq()
{
    Flash flash(PART);
    flash.set_pins(100 * NS, reading(0)).set_pins(200 * NS, Pins().dq(0, true));
    flash.advance(300 * NS);
    CHECK(flash.count("turnaround") == 1 && flash.errors() == 0);
    flash.set_pins(300 * NS, reading(0).dq(0, true)).set_pins(400 * NS, Pins().dq(0, true));
    flash.advance(500 * NS);
    CHECK(flash.count("contention") == 1);
    flash.read(0);
    CHECK(flash.errors() == 1);
}

void byte_mode_takes_its_low_address_bit_from_dq15()
{
    Flash flash(PART);
    flash.poke16(0x10, 0x1234);
    flash.set_pins(0, Pins().byte_n(false));
    flash.set_pins(100 * NS, reading(0x10).byte_n(false).dq_bits(0x8000, 0x8000));
    CHECK((flash.advance(170 * NS).dq() & 0xFF) == 0x12 && flash.outputs().dq_driven == 0x00FF);
}

void a_j3_has_three_enables_and_vpen()
{
    Flash flash("28F320J3D-75");
    flash.poke16(3, 0x1234);
    flash.set_pins(100 * NS, reading(6).ce1(true));
    CHECK(flash.advance(200 * NS).outputs().dq_driven == 0);
    flash.set_pins(200 * NS, reading(6).ce1(true).ce2(true));
    CHECK(flash.advance(275 * NS).dq() == 0x1234);
    flash.set_pins(300 * NS, Pins().vpen(false));
    flash.advance(400 * NS);
    flash.write(0, 0x40);
    flash.write(0, 0);
    CHECK(flash.read(0) == 0x98);
}

void a_multiplexed_g18_has_adv_and_vpp()
{
    Flash flash("MT28GU256AAA2");
    flash.poke16(0x35678, 0x1234);
    Pins pins = Pins().address(0x30000).dq(0x5678, true).ce_n(false);
    flash.set_pins(100 * NS, pins.adv_n(false));
    flash.set_pins(110 * NS, pins.adv_n(true));
    flash.set_pins(120 * NS, pins.dq(0, false).oe_n(false));
    CHECK(flash.advance(196 * NS).dq() == 0x1234 && flash.dq_valid() && flash.ready());
    flash.set_pins(200 * NS, Pins().vpp(false));
    flash.advance(300 * NS);
    CHECK(flash.errors() == 0 && flash.warnings() == 0);
    for (const std::uint16_t code : {0x60, 0xD0, 0x41, 0x00})
        flash.write(0, code);
    CHECK(flash.read(0) == 0x98);
}

void violations_and_margins_are_values()
{
    Flash flash(PART);
    write_by_pins(flash, 0, 0xF0, 34 * NS);
    CHECK(flash.errors() == 1 && flash.warnings() == 0 && flash.count("tWP") == 1);
    const norsim::Message &message = flash.violations().at(0);
    CHECK(message.id == "tWP" && message.severity == NORSIM_ERROR);
    CHECK(message.instance == "flash" && message.time_ps == 64 * NS);

    std::map<std::string, norsim::Margin> margins;
    for (const norsim::Margin &margin : flash.margins())
        margins[margin.name] = margin;
    CHECK(margins.at("tWP").limit_ps == 35000 && margins.at("tWP").tightest_ps == 34000);
    CHECK(!flash.finish());
}

void coverage_counts_commands()
{
    Flash flash(PART);
    const auto commands = [&flash] {
        std::uint64_t total = 0;
        for (const norsim::Coverage &point : flash.coverage())
            total += point.group == std::string("command") ? point.count : 0;
        return total;
    };
    CHECK(commands() == 0);
    command(flash, 0x90);
    CHECK(commands() == 1);
}

void violations_do_not_pile_up()
{
    Flash flash({PART, "message_limit=3"});
    for (int i = 0; i < 100; ++i)
        write_by_pins(flash, 0, 0xF0, 34 * NS);
    CHECK(flash.violations().size() == 3 && flash.errors() == 100);
}

void an_erase_takes_a_few_skips()
{
    Flash flash(PART);
    flash.poke16(0x8000, 0);
    start_erase(flash);
    flash.wait(100 * NS);
    int skips = 0;
    for (; !flash.ready() && skips < 10; ++skips)
        flash.skip_to_next_event();
    CHECK(skips < 10 && flash.now_ps() / NORSIM_MS == 1524 && flash.peek16(0x8000) == 0xFFFF);

    const std::uint64_t end_ps = flash.now_ps();
    CHECK(flash.next_event_ps() == NORSIM_NEVER && flash.skip_to_next_event() == end_ps);
}

void skipped_time_reaches_the_model()
{
    Flash flash(PART);
    flash.set_pins(0, Pins()).advance(5 * NORSIM_S).peek8(0x200000);
    CHECK(flash.violations().at(0).time_ps == 5 * NORSIM_S);
    flash.advance(6 * NORSIM_S).wait(NS);
    CHECK(flash.now_ps() == 6 * NORSIM_S + NS);
}

void pins_and_bus_cycles_mix()
{
    Flash flash(PART);
    flash.set_pins(0, reading(0x10)).advance(100 * NS);
    command(flash, 0xA0);
    flash.write(0x10, 0x1234);
    CHECK(!flash.wait_ready(NORSIM_US) && flash.wait_ready(NORSIM_MS));
    flash.set_pins(flash.now_ps() + 100 * NS, reading(0x10));
    CHECK(flash.advance(flash.now_ps() + 70 * NS).dq() == 0x1234 && flash.errors() == 0);
}

void back_door_and_files()
{
    Flash flash(PART);
    flash.poke8(0x21, 0xAB);
    CHECK(flash.peek16(0x10) == 0xABFF && flash.peek8(0x21) == 0xAB);
    flash.dump("contents.bin");

    norsim::Config config(PART);
    config.image = "contents.bin";
    CHECK(Flash(config).read(0x10) == 0xABFF);
    flash.poke16(0x10, 0);
    flash.load("contents.bin");
    CHECK(flash.peek16(0x10) == 0xABFF && flash.part().size_bytes == 2U << 20);
}

void power_voltage_and_faults()
{
    Flash flash(PART);
    flash.high_voltage("A9", true);
    CHECK(flash.read(1) == 0x22D2);
    flash.high_voltage("A9", false);
    flash.set_pin(NORSIM_BYTE_N, false);
    CHECK(flash.read(1) == 0xFF);
    flash.set_pin(NORSIM_BYTE_N, true);

    flash.inject("erase-hang");
    start_erase(flash);
    CHECK(!flash.wait_ready(100 * NORSIM_S) && flash.state() != "read");
    flash.power(false);
    flash.wait(NS);
    CHECK(flash.count("interrupted") == 1);
}

void bad_set_up_throws()
{
    CHECK(throws("MBM29F160TE70", [] { Flash("MBM29F160TE7"); }));
    CHECK(throws("bussy", [] { Flash({PART, "bussy=max"}); }));
    norsim::Config config(PART);
    config.image = "missing.hex";
    CHECK(throws("missing.hex", [&] { Flash{config}; }));
}

void bad_input_throws_each_time_and_the_device_lives_on()
{
    Flash flash(PART);
    CHECK(throws("soon", [&] { flash.set("busy=soon"); }));
    CHECK(throws("explode", [&] { flash.inject("explode"); }));
    CHECK(throws("tXYZ", [&] { flash.count("tXYZ"); }));
    CHECK(throws("missing.hex", [&] { flash.load("missing.hex"); }));
    CHECK(throws("no/folder", [&] { flash.dump("no/folder/x.bin"); }));
    CHECK(throws("A8", [&] { flash.high_voltage("A8", true); }));
    CHECK(flash.read(0) == 0xFFFF && !flash.finish());
}

void on_error_stop_throws_once()
{
    Flash flash({PART, "on_error=stop"});
    CHECK(throws<norsim::Stopped>("[tWP]", [&] { write_by_pins(flash, 0, 0xF0, 34 * NS); }));
    write_by_pins(flash, 0, 0xF0, 34 * NS);
    CHECK(flash.errors() == 2);
}

void on_error_stop_needs_no_printed_message()
{
    Flash flash({PART, "message_limit=1 on_error=warn"});
    write_by_pins(flash, 0, 0xF0, 34 * NS);
    flash.set("on_error=stop");
    CHECK(throws<norsim::Stopped>("", [&] { write_by_pins(flash, 0, 0xF0, 34 * NS); }));
}

void a_handler_may_throw()
{
    norsim::Config config(PART);
    config.on_message = [](const norsim::Message &message) { throw std::logic_error(message.id); };
    Flash flash(config);
    CHECK(throws<std::logic_error>("tWP", [&] { write_by_pins(flash, 0, 0xF0, 34 * NS); }));
}

void a_run_shares_its_handler()
{
    std::vector<std::string> instances;
    const char *const argv[] = {"harness"};
    norsim::Run run(1, argv, [&](const norsim::Message &m) { instances.push_back(m.instance); });
    Flash low(run, named("low"));
    Flash high(run, named("high"));
    write_by_pins(high, 0, 0xF0, 34 * NS);
    CHECK(instances == std::vector<std::string>{"high"} && low.errors() == 0 && !run.finish());
}

void plusargs_reach_one_device_or_all()
{
    norsim::Run run = run_with({"+norsim.tWP=40ns", "+norsim.high.part=M29F160BB55", "+other"});
    std::vector<Flash> chips;
    for (const char *name : {"board.low", "board.high"})
        chips.emplace_back(run, named(name));
    for (Flash &chip : chips) {
        write_by_pins(chip, 0, 0xF0, 39 * NS);
        CHECK(chip.count("tWP") == 1);
    }
    CHECK(chips[0].part().name == std::string(PART));
    CHECK(chips[1].part().name == std::string("M29F160BB55"));
}

void a_plusarg_for_no_device_throws()
{
    Flash driven(run_with({"+norsim.flsh.busy=max"}), PART);
    CHECK(throws("flsh", [&] { driven.set_pins(0, Pins()); }));

    norsim::Run run = run_with({"+norsim.flsh.busy=max"});
    Flash untouched(run, PART);
    CHECK(throws("flsh", [&] { run.finish(); }));
}

void destructors_write_the_files()
{
    {
        Flash flash(run_with({"+norsim.report=report.json"}), {PART, "state=flash.state"});
        flash.poke16(7, 0x1234);
    }
    CHECK(Flash({PART, "state=flash.state"}).peek16(7) == 0x1234);
    std::string report;
    std::getline(std::ifstream("report.json"), report, '\0');
    CHECK(report.find(PART) != std::string::npos);
}

void finish_throws_if_a_file_cannot_be_written()
{
    norsim::Run run = run_with({"+norsim.trace=/dev/full"});
    Flash flash(run, PART);
    CHECK(throws("/dev/full", [&] {
        flash.read(0);
        run.finish();
    }));
}

void a_flash_answers_a_drivers_test()
{
    Flash flash({PART, "protect=34 undefined=x waive=interrupted"});
    CHECK(flash.sectors().size() == 35 && flash.sectors()[34].is_protected);
    CHECK(flash.sector_at(0x1F9FFF).start == 0x1F8000 && flash.sector_at(0).size_bytes == 0x10000);
    CHECK(flash.sector_at(0x200000).size_bytes == 0 && flash.errors() == 1);

    const norsim::Snapshot blank = flash.snapshot();
    flash.inject("power-cut");
    flash.write(0x555, 0xAA);
    flash.write(0x2AA, 0x55);
    flash.write(0x555, 0xA0);
    flash.write(0, 0);
    flash.read(0);
    CHECK(flash.unknown_bits() == 0xFF13);
    flash.advance(NORSIM_MS);
    CHECK(!flash.powered() && flash.operation_failed());
    flash.power_cycle();
    flash.reset();
    CHECK(flash.powered() && flash.read(0) != 0xFFFF);
    flash.restore(blank);
    CHECK(flash.read(0) == 0xFFFF && flash.errors() == 1);
    CHECK(throws("0 chips", [&] { flash.restore(nullptr); }));
}

void program_pair(norsim::Map &map, std::uint64_t address, std::uint32_t value)
{
    map.write(0x1554, 4, 0x00AA00AA);
    map.write(0xAA8, 4, 0x00550055);
    map.write(0x1554, 4, 0x00A000A0);
    map.write(address, 4, value);
    map.wait(NORSIM_US);
    CHECK(!map.ready() && !map.chip(1).ready());
    map.wait(NORSIM_MS);
}

void a_map_is_a_cpus_bus()
{
    norsim::Run run = run_with({"+norsim.chip1.protect=3"});
    norsim::Map map(run, PART, 2, 4);
    program_pair(map, 8, 0x44332211);
    CHECK(map.read(9, 2) == 0x3322 && map.unknown_bits() == 0 && map.size_bytes() == 4 << 20);
    CHECK(map.chip(1).peek16(2) == 0x4433 && map.chip(0).peek8(5) == 0x22);
    CHECK(map.chip(1).sectors()[3].is_protected && !map.chip(0).sector_at(0x30000).is_protected);
    map.dump("both.bin");

    const norsim::Snapshot snapshot = map.snapshot();
    map.set("waive=interrupted");
    map.chip(0).inject("power-cut");
    program_pair(map, 16, 0);
    CHECK(!map.powered() && map.chip(1).operation_failed() && map.chip(1).state() == "power off");
    map.power_cycle();
    map.restore(snapshot);
    CHECK(map.read(16, 4) == 0xFFFFFFFF && map.chip(1).count("interrupted") == 1);

    map.chip(0).poke16(2, 0);
    map.chip(1).poke8(4, 0);
    map.reset();
    CHECK(map.read(8, 4) == 0x44000000);
    map.load("both.bin");
    CHECK(map.read(8, 4) == 0x44332211 && map.now_ps() > 2 * NORSIM_MS);
    CHECK(map.violations().empty() && map.finish() && run.finish());
}

void a_map_throws_as_a_flash_does()
{
    CHECK(throws("3 chips", [] { norsim::Map(PART, 3, 3); }));
    norsim::Map map({PART, "on_error=stop"}, 2, 2);
    CHECK(throws("no chip 2", [&] { map.chip(2); }));
    CHECK(throws<norsim::Stopped>("flash.chip1", [&] { map.chip(1).peek8(1 << 30); }));
    CHECK(throws("bad-fault", [&] { map.inject("nonsense"); }));
    CHECK(throws("1 to 8 bytes", [&] { map.read(0, 9); }));
    CHECK(map.chip(1).errors() == 1 && !map.finish());

    norsim::Map other(run_with({"+norsim.chip2.seed=1"}), PART, 2, 2);
    CHECK(throws("names no instance", [&] { other.read(0, 1); }));
}

void the_scoreboard_answers_for_a_flash_a_map_and_a_chip()
{
    const norsim::Run run = run_with({"+norsim.fill=pattern"});
    Flash flash(run, named("rom"));
    CHECK(flash.check16(5, flash.read(5)) && flash.check8(11, flash.peek8(11)));
    CHECK(!flash.check16(5, flash.read(4)) && !flash.check8(11, flash.peek8(10)));
    CHECK(flash.count("data-mismatch") == 2);

    norsim::Map map(run, PART, 2, 4);
    CHECK(map.check(8, 4, map.read(8, 4)) && !map.check(8, 4, map.read(12, 4)));
    CHECK(!map.chip(1).check16(2, map.chip(0).peek16(2)) && !map.chip(1).check8(0, 0x5A));
    CHECK(map.errors() == 3 && map.count("data-mismatch") == 3 && map.warnings() == 0);
    CHECK(map.state() == "read");
}

void the_time_limit_throws_though_no_pin_moves_and_is_no_event()
{
    Flash flash(run_with({"+norsim.time_limit=1us", "+norsim.on_error=warn"}), PART);
    CHECK(flash.skip_to_next_event() == 0);
    flash.advance(1000 * NS - 1);
    CHECK(throws<norsim::Stopped>("time-limit", [&] { flash.advance(1000 * NS); }));
    CHECK(!flash.finish());

    norsim::Map map(run_with({"+norsim.time_limit=1us"}), PART, 2, 4);
    CHECK(throws<norsim::Stopped>("time-limit", [&] {
        for (int polls = 0; polls < 100; polls++)
            map.read(0, 4);
    }));
}

} // namespace

#define CASE(name)                                                                                 \
    {                                                                                              \
#name, name                                                                                \
    }

int main(int argc, char **argv)
try {
    const std::map<std::string, void (*)()> cases = {
        CASE(data_is_valid_exactly_at_tacc),
        CASE(unchanged_pins_still_move_time),
        CASE(an_early_sample_is_an_error),
        CASE(pins_say_who_drives_dq),
        CASE(byte_mode_takes_its_low_address_bit_from_dq15),
        CASE(a_j3_has_three_enables_and_vpen),
        CASE(a_multiplexed_g18_has_adv_and_vpp),
        CASE(violations_and_margins_are_values),
        CASE(coverage_counts_commands),
        CASE(violations_do_not_pile_up),
        CASE(an_erase_takes_a_few_skips),
        CASE(skipped_time_reaches_the_model),
        CASE(pins_and_bus_cycles_mix),
        CASE(back_door_and_files),
        CASE(power_voltage_and_faults),
        CASE(bad_set_up_throws),
        CASE(bad_input_throws_each_time_and_the_device_lives_on),
        CASE(on_error_stop_throws_once),
        CASE(on_error_stop_needs_no_printed_message),
        CASE(a_handler_may_throw),
        CASE(a_run_shares_its_handler),
        CASE(plusargs_reach_one_device_or_all),
        CASE(a_plusarg_for_no_device_throws),
        CASE(destructors_write_the_files),
        CASE(a_flash_answers_a_drivers_test),
        CASE(a_map_is_a_cpus_bus),
        CASE(a_map_throws_as_a_flash_does),
        CASE(finish_throws_if_a_file_cannot_be_written),
        CASE(the_scoreboard_answers_for_a_flash_a_map_and_a_chip),
        CASE(the_time_limit_throws_though_no_pin_moves_and_is_no_event),
    };
    cases.at(argc > 1 ? argv[1] : "")();
    return 0;
} catch (const std::exception &error) {
    std::cout << "unexpected: " << error.what() << '\n';
    return 1;
}
