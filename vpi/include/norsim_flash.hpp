// Part of norsim.hpp: one device, by its pins or by bus cycles.
#ifndef NORSIM_FLASH_HPP
#define NORSIM_FLASH_HPP

#include "norsim_run.hpp"

#include <algorithm>

// Verilator compiles a harness with -Os, which would leave a call in every clock cycle.
#if defined(__GNUC__)
#define NORSIM_EVERY_CYCLE __attribute__((always_inline))
#define NORSIM_SELDOM __attribute__((noinline))
#else
#define NORSIM_EVERY_CYCLE
#define NORSIM_SELDOM
#endif

namespace norsim
{

// The levels on the flash's inputs. Pins that are not named stay idle: DQ floats, CLK is low and
// the rest are high.
class Pins
{
public:
    Pins &address(std::uint32_t value)
    {
        address_ = value;
        return *this;
    }
    Pins &dq(std::uint16_t value, bool driven) { return dq_bits(value, driven ? 0xFFFF : 0); }

    // For byte mode, where DQ15 is A-1 and stays driven in a read.
    Pins &dq_bits(std::uint16_t value, std::uint16_t driven_bits)
    {
        dq_ = static_cast<std::uint16_t>(value & driven_bits);
        driven_ = driven_bits;
        return *this;
    }
    Pins &ce_n(bool high) { return level(NORSIM_CE_N, high); }
    Pins &oe_n(bool high) { return level(NORSIM_OE_N, high); }
    Pins &we_n(bool high) { return level(NORSIM_WE_N, high); }
    Pins &reset_n(bool high) { return level(NORSIM_RESET_N, high); }
    Pins &byte_n(bool high) { return level(NORSIM_BYTE_N, high); }
    Pins &wp_n(bool high) { return level(NORSIM_WP_N, high); }
    Pins &acc(bool high) { return level(NORSIM_ACC, high); }
    Pins &avd_n(bool high) { return level(NORSIM_AVD_N, high); }
    Pins &vcc(bool high) { return level(NORSIM_VCC, high); }
    Pins &clk(bool high) { return level(NORSIM_CLK, high); }

    // On an Intel J3, ce_n is CE0 and reset_n is RP#. CE1 and CE2 are low unless they are named.
    Pins &ce1(bool high) { return level(NORSIM_CE1, high); }
    Pins &ce2(bool high) { return level(NORSIM_CE2, high); }
    Pins &vpen(bool high) { return level(NORSIM_VPEN, high); }

    // On a P30 or G18, reset_n is RST#. A multiplexed part takes A15-A0 from dq().
    Pins &adv_n(bool high) { return level(NORSIM_ADV_N, high); }
    Pins &vpp(bool high) { return level(NORSIM_VPP, high); }

private:
    friend class Flash;

    Pins &level(unsigned pin, bool high)
    {
        high_ = (high_ & ~pin) | (high ? pin : 0U);
        return *this;
    }

    std::uint32_t address_ = 0;
    unsigned high_ = NORSIM_IDLE;
    std::uint16_t dq_ = 0;
    std::uint16_t driven_ = 0;
};

// One device. If finish() has not been called, the destructor writes the files and the summary, but
// it cannot set the exit status.
class Flash
{
public:
    explicit Flash(const Config &config) : Flash(nullptr, config) {}
    Flash(const Run &run, const Config &config) : Flash(run.state_, config) {}
    Flash(const Flash &) = delete;
    Flash &operator=(const Flash &) = delete;
    Flash(Flash &&) = default;
    Flash &operator=(Flash &&) = default;
    ~Flash() = default;

    // False if the exit status should be non-zero. Results and the back door stay readable.
    bool finish()
    {
        const bool passed = norsim_finish(handle(), now_ps_);
        own_->inbox.raise();
        return passed;
    }

    void set(const std::string &options) { change(norsim_set, options.c_str()); }
    void inject(const std::string &fault) { change(norsim_inject, fault.c_str()); }

    // ---- Pins. Both calls return at once unless a pin has changed or an event is due. ----

    // Moves time on. The outputs are then what a flop clocked at `time_ps` captures.
    NORSIM_EVERY_CYCLE Flash &advance(std::uint64_t time_ps)
    {
        now_ps_ = std::max(now_ps_, time_ps);
        if (now_ps_ >= due_ps_)
            catch_up();
        return *this;
    }

    // Sets the input pins from `time_ps` on.
    NORSIM_EVERY_CYCLE Flash &set_pins(std::uint64_t time_ps, const Pins &pins)
    {
        if (pins.address_ == pins_.address_ && pins.dq_ == pins_.dq_ &&
            pins.driven_ == pins_.driven_ && has_same_controls(pins))
            return advance(time_ps);
        now_ps_ = std::max(now_ps_, time_ps);
        if (pins.driven_ != pins_.driven_ || pins_.high_ == NOT_SENT)
            norsim_host_drives(handle(), now_ps_, pins.driven_);
        pins_ = pins;
        send_pins();
        return *this;
    }

    // Invalid data is the complement of the right value.
    std::uint16_t dq() const { return outputs_->dq; }
    bool dq_valid() const { return outputs_->dq_valid; }
    bool ready() const { return outputs_->ready != NORSIM_LOW; } // RY/BY#, RDY or WAIT, pulled up
    const norsim_outputs &outputs() const { return *outputs_; }

    std::uint64_t now_ps() const { return now_ps_; }
    std::uint64_t next_event_ps() const { return outputs_->next_ps; } // or NORSIM_NEVER

    // Advances to the next event, if there is one, and returns the time reached.
    std::uint64_t skip_to_next_event()
    {
        return next_event_ps() == NORSIM_NEVER ? now_ps_ : advance(next_event_ps()).now_ps();
    }

    // These three happen at now_ps().
    void sample() { drive(norsim_sample, now_ps_); }
    void power(bool on) { drive(norsim_power, now_ps_, on); }
    void high_voltage(const std::string &pin, bool on)
    {
        drive(norsim_high_voltage, now_ps_, pin.c_str(), on);
    }

    // ---- Whole bus cycles, for a driver with no controller ----

    std::uint16_t read(std::uint32_t address)
    {
        std::uint16_t data = 0;
        bus_cycle([&] { data = norsim_read(handle(), address); });
        return data;
    }
    void write(std::uint32_t address, std::uint16_t data)
    {
        bus_cycle([&] { norsim_write(handle(), address, data); });
    }
    void set_pin(norsim_pin pin, bool high)
    {
        bus_cycle([&] { norsim_set_pin(handle(), pin, high); });
    }
    void wait(std::uint64_t duration_ps)
    {
        bus_cycle([&] { norsim_wait(handle(), duration_ps); });
    }
    bool wait_ready(std::uint64_t limit_ps)
    {
        bool is_ready = false;
        bus_cycle([&] { is_ready = norsim_wait_ready(handle(), limit_ps); });
        return is_ready;
    }
    void reset()
    {
        bus_cycle([&] { norsim_reset(handle()); });
    }
    void power_cycle()
    {
        bus_cycle([&] { norsim_power_cycle(handle()); });
    }
    bool powered() const { return norsim_is_powered(handle()); }
    bool operation_failed() const { return norsim_operation_failed(handle()); }
    std::uint16_t unknown_bits() const { return norsim_unknown_bits(handle()); }

    // ---- Sectors, snapshots and the back door ----

    std::vector<Sector> sectors() const { return detail::sectors_of(handle()); }
    Sector sector_at(std::uint32_t byte_address) { return ask(detail::sector_at, byte_address); }

    Snapshot snapshot()
    {
        Snapshot taken(norsim_snapshot_take(handle()), norsim_snapshot_free);
        raise();
        return taken;
    }
    void restore(const Snapshot &snapshot)
    {
        bus_cycle([&] { norsim_snapshot_restore(handle(), snapshot.get()); });
    }

    std::uint8_t peek8(std::uint32_t byte_address) { return ask(norsim_peek8, byte_address); }
    std::uint16_t peek16(std::uint32_t word_address) { return ask(norsim_peek16, word_address); }
    void poke8(std::uint32_t byte_address, std::uint8_t value)
    {
        change(norsim_poke8, byte_address, value);
    }
    void poke16(std::uint32_t word_address, std::uint16_t value)
    {
        change(norsim_poke16, word_address, value);
    }
    void load(const std::string &path) { change(norsim_load, path.c_str()); }
    void dump(const std::string &path) { change(norsim_dump, path.c_str()); }

    // ---- Scoreboard. A wrong value gives a data-mismatch error, and returns false. ----

    bool check8(std::uint32_t byte_address, std::uint8_t value)
    {
        return ask(norsim_check8, byte_address, value);
    }
    bool check16(std::uint32_t word_address, std::uint16_t value)
    {
        return ask(norsim_check16, word_address, value);
    }

    // ---- Results ----

    std::uint64_t errors() const { return status().errors; }
    std::uint64_t warnings() const { return status().warnings; }
    std::string state() const { return status().state; }
    std::uint64_t count(const std::string &id) { return ask(norsim_count, id.c_str()); }

    // The errors and warnings so far, up to message_limit of each id.
    const std::vector<Message> &violations() const { return own_->inbox.violations; }

    std::vector<Margin> margins() const { return list(norsim_get_margin); }
    std::vector<Coverage> coverage() const { return list(norsim_get_coverage); }

    PartInfo part() const
    {
        PartInfo info{};
        norsim_get_part(handle(), &info);
        return info;
    }

private:
    using Owned = detail::Owned<norsim_device, norsim_close>;

    Flash(const std::shared_ptr<detail::RunState> &run, const Config &config)
        : own_(Owned::open(run, config, norsim_open))
    {
        outputs_ = norsim_advance(handle(), 0);
        due_ps_ = std::min(outputs_->next_ps, outputs_->limit_ps);
        pins_.high_ = NOT_SENT;
    }

    static constexpr unsigned NOT_SENT = ~0U; // differs from every Pins

    norsim_device *handle() const { return own_->handle; }
    norsim_status status() const { return norsim_get_status(handle()); }

    NORSIM_EVERY_CYCLE bool has_same_controls(const Pins &pins) const
    {
        const unsigned moved = pins.high_ ^ pins_.high_;
        return moved == 0 || (moved == NORSIM_CLK && !outputs_->clock_matters);
    }

    NORSIM_SELDOM void catch_up() { drive(norsim_advance, now_ps_); }

    NORSIM_SELDOM void send_pins()
    {
        const auto floating = static_cast<std::uint16_t>(~pins_.driven_);
        const norsim_pins raw{pins_.address_,
                              0,
                              pins_.dq_,
                              floating,
                              floating,
                              static_cast<std::uint16_t>(pins_.high_),
                              0};
        drive(norsim_set_pins, now_ps_, &raw);
    }

    template <typename Function, typename... Args> void drive(Function function, Args... args)
    {
        if (own_->run)
            own_->run->check();
        function(handle(), args...);
        raise();
    }

    // advance() may have skipped the call to the model, which needs the time before it acts.
    void update_time() { norsim_advance(handle(), now_ps_); }

    template <typename Function, typename... Args> void change(Function function, Args... args)
    {
        update_time();
        function(handle(), args...);
        raise();
    }

    template <typename Result, typename... Args>
    Result ask(Result (*function)(norsim_device *, Args...), Args... args)
    {
        update_time();
        const Result result = function(handle(), args...);
        raise();
        return result;
    }

    template <typename Cycle> void bus_cycle(Cycle cycle)
    {
        catch_up();
        norsim_host_drives(handle(), now_ps_, 0);
        cycle();
        now_ps_ = norsim_now(handle());
        pins_.high_ = NOT_SENT;
        raise();
    }

    template <typename Entry>
    std::vector<Entry> list(bool (*get)(const norsim_device *, size_t, Entry *)) const
    {
        std::vector<Entry> entries;
        for (Entry entry{}; get(handle(), entries.size(), &entry);)
            entries.push_back(entry);
        return entries;
    }

    NORSIM_EVERY_CYCLE void raise()
    {
        due_ps_ = std::min(outputs_->next_ps, outputs_->limit_ps);
        if (own_->inbox.pending || outputs_->status_revision != seen_revision_)
            raise_news();
    }

    NORSIM_SELDOM void raise_news()
    {
        seen_revision_ = outputs_->status_revision;
        own_->inbox.raise_or_stop(status().stop);
    }

    const norsim_outputs *outputs_ = nullptr;
    std::uint64_t now_ps_ = 0;
    std::uint64_t due_ps_ = 0; // of the next event, or of the time limit
    Pins pins_;
    std::uint32_t seen_revision_ = 0;
    std::shared_ptr<Owned> own_;
};

} // namespace norsim

#undef NORSIM_EVERY_CYCLE
#undef NORSIM_SELDOM

#endif
