// Part of norsim.hpp: chips side by side on a CPU's bus.
#ifndef NORSIM_MAP_HPP
#define NORSIM_MAP_HPP

#include "norsim_run.hpp"

namespace norsim
{

namespace detail
{

using OwnedMap = Owned<norsim_map, norsim_map_close>;

// Throws what the last call on the map or one of its chips has led to.
inline void raise(OwnedMap &own)
{
    own.inbox.raise_or_stop(norsim_map_get_status(own.handle).stop);
}

template <typename Result> Result raise_or(OwnedMap &own, Result result)
{
    raise(own);
    return result;
}

} // namespace detail

// One chip of a Map. The map stays open while a Chip exists. Addresses are the chip's own.
class Chip
{
public:
    std::vector<Sector> sectors() const { return detail::sectors_of(device_); }
    Sector sector_at(std::uint32_t byte_address) { return ask(detail::sector_at, byte_address); }
    bool ready() const { return norsim_is_ready(device_); }
    bool operation_failed() const { return norsim_operation_failed(device_); }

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

    bool check8(std::uint32_t byte_address, std::uint8_t value)
    {
        return ask(norsim_check8, byte_address, value);
    }
    bool check16(std::uint32_t word_address, std::uint16_t value)
    {
        return ask(norsim_check16, word_address, value);
    }

    void set(const std::string &options) { change(norsim_set, options.c_str()); }
    void inject(const std::string &fault) { change(norsim_inject, fault.c_str()); }
    void set_pin(norsim_pin pin, bool high) { change(norsim_set_pin, pin, high); }

    std::uint64_t errors() const { return norsim_get_status(device_).errors; }
    std::uint64_t warnings() const { return norsim_get_status(device_).warnings; }
    std::string state() const { return norsim_get_status(device_).state; }
    std::uint64_t count(const std::string &id) { return ask(norsim_count, id.c_str()); }

private:
    friend class Map;

    Chip(std::shared_ptr<detail::OwnedMap> own, norsim_device *device)
        : own_(std::move(own)), device_(device)
    {
    }

    template <typename Result, typename... Args>
    Result ask(Result (*function)(norsim_device *, Args...), Args... args)
    {
        return detail::raise_or(*own_, function(device_, args...));
    }

    template <typename Function, typename... Args> void change(Function function, Args... args)
    {
        function(device_, args...);
        detail::raise(*own_);
    }

    std::shared_ptr<detail::OwnedMap> own_;
    norsim_device *device_;
};

// The bus of a CPU, as norsim_map_open describes it. If finish() has not been called, the
// destructor writes the files and the summaries.
class Map
{
public:
    Map(const Config &config, unsigned chips, unsigned bus_bytes)
        : Map(nullptr, config, chips, bus_bytes)
    {
    }
    Map(const Run &run, const Config &config, unsigned chips, unsigned bus_bytes)
        : Map(run.state_, config, chips, bus_bytes)
    {
    }
    Map(const Map &) = delete;
    Map &operator=(const Map &) = delete;
    Map(Map &&) = default;
    Map &operator=(Map &&) = default;
    ~Map() = default;

    // False if the exit status should be non-zero.
    bool finish()
    {
        const bool passed = norsim_map_finish(own_->handle);
        own_->inbox.raise();
        return passed;
    }

    std::uint64_t read(std::uint64_t byte_address, unsigned bytes)
    {
        return detail::raise_or(*own_, norsim_map_read(checked(), byte_address, bytes));
    }
    void write(std::uint64_t byte_address, unsigned bytes, std::uint64_t value)
    {
        drive(norsim_map_write, byte_address, bytes, value);
    }
    void wait(std::uint64_t duration_ps) { drive(norsim_map_wait, duration_ps); }
    void reset() { drive(norsim_map_reset); }
    void power_cycle() { drive(norsim_map_power_cycle); }

    // The scoreboard. A wrong value gives a data-mismatch error, and returns false.
    bool check(std::uint64_t byte_address, unsigned bytes, std::uint64_t value)
    {
        return detail::raise_or(*own_, norsim_map_check(own_->handle, byte_address, bytes, value));
    }

    std::uint64_t size_bytes() const { return norsim_map_size(own_->handle); }
    std::uint64_t now_ps() const { return norsim_map_now(own_->handle); }
    std::uint64_t unknown_bits() const { return norsim_map_unknown_bits(own_->handle); }
    bool ready() const { return norsim_map_is_ready(own_->handle); }
    bool powered() const { return norsim_map_is_powered(own_->handle); }

    void set(const std::string &options) { change(norsim_map_set, options.c_str()); }
    void inject(const std::string &fault) { change(norsim_map_inject, fault.c_str()); }
    void load(const std::string &path) { change(norsim_map_load, path.c_str()); }
    void dump(const std::string &path) { change(norsim_map_dump, path.c_str()); }

    Snapshot snapshot()
    {
        return detail::raise_or(*own_,
                                Snapshot(norsim_map_snapshot(own_->handle), norsim_snapshot_free));
    }
    void restore(const Snapshot &snapshot) { drive(norsim_map_restore, snapshot.get()); }

    Chip chip(unsigned index)
    {
        norsim_device *device = norsim_map_device(own_->handle, index);
        if (device == nullptr)
            throw Error("norsim: the map has no chip " + std::to_string(index));
        return {own_, device};
    }

    // These cover all the chips together.
    std::uint64_t errors() const { return norsim_map_get_status(own_->handle).errors; }
    std::uint64_t warnings() const { return norsim_map_get_status(own_->handle).warnings; }
    std::string state() const { return norsim_map_get_status(own_->handle).state; }
    std::uint64_t count(const std::string &id)
    {
        return detail::raise_or(*own_, norsim_map_count(own_->handle, id.c_str()));
    }

    // The errors and warnings of all chips so far, up to message_limit of each id and chip.
    const std::vector<Message> &violations() const { return own_->inbox.violations; }

private:
    Map(const std::shared_ptr<detail::RunState> &run, const Config &config, unsigned chips,
        unsigned bus_bytes)
        : own_(detail::OwnedMap::open(run, config, [=](const norsim_config *raw) {
              return norsim_map_open(raw, chips, bus_bytes);
          }))
    {
    }

    norsim_map *checked()
    {
        if (own_->run)
            own_->run->check();
        return own_->handle;
    }

    template <typename Function, typename... Args> void change(Function function, Args... args)
    {
        function(own_->handle, args...);
        detail::raise(*own_);
    }

    template <typename Function, typename... Args> void drive(Function function, Args... args)
    {
        checked();
        change(function, args...);
    }

    std::shared_ptr<detail::OwnedMap> own_;
};

} // namespace norsim

#endif
