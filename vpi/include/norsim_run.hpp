// Part of norsim.hpp: messages, errors, configurations and runs.
#ifndef NORSIM_RUN_HPP
#define NORSIM_RUN_HPP

#include "norsim.h"

#include <cstdint>
#include <cstdio>
#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace norsim
{

using Margin = norsim_margin;
using Coverage = norsim_coverage;
using PartInfo = norsim_part_info;

// Addresses and sizes count the bytes of one chip.
struct Sector {
    std::uint32_t index;
    std::uint32_t start;
    std::uint32_t size_bytes;
    std::uint32_t erase_count;
    bool is_protected;
};

// The non-volatile state of a chip or a map. Copies share it, and it may outlive its chips.
using Snapshot = std::shared_ptr<norsim_snapshot>;

struct Message {
    norsim_severity severity;
    std::uint64_t time_ps;
    std::string instance;
    std::string id;
    std::string text;
    std::string line;
};

// Gets the messages in place of standard output. If it throws, the exception comes out of the call
// that gave the message.
using MessageHandler = std::function<void(const Message &)>;

// A wrong part, option, plusarg, fault, message id or file.
class Error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

// The first violation under on_error=stop, or the time limit.
class Stopped : public Error
{
public:
    using Error::Error;
};

namespace detail
{

// Receives the library's messages. Exceptions cannot pass through C, so they wait for raise().
struct Inbox {
    MessageHandler handler;
    std::vector<Message> violations;
    std::exception_ptr pending;
    bool stopped = false;

    static void receive(void *context, const norsim_message *raw) noexcept
    {
        auto &inbox = *static_cast<Inbox *>(context);
        try {
            inbox.file({raw->severity, raw->time_ps, raw->instance != nullptr ? raw->instance : "",
                        raw->id != nullptr ? raw->id : "", raw->text, raw->line});
        } catch (...) {
            if (!inbox.pending)
                inbox.pending = std::current_exception();
        }
    }

    void file(const Message &message)
    {
        if (message.severity == NORSIM_FATAL)
            throw Error(message.line);
        if (message.severity != NORSIM_NOTE)
            violations.push_back(message);
        if (handler)
            handler(message);
        else
            std::puts(message.line.c_str());
    }

    void raise()
    {
        if (pending)
            std::rethrow_exception(std::exchange(pending, nullptr));
    }

    // A fatal message also asks for a stop, and its own exception is the one to give.
    void raise_or_stop(bool must_stop)
    {
        const bool stops_now = must_stop && !stopped;
        stopped = stopped || must_stop;
        raise();
        if (stops_now)
            throw Stopped(violations.empty() ? "norsim: stopped at the first error"
                                             : violations.back().line);
    }

    // For destructors, which cannot throw.
    void print_pending() noexcept
    {
        try {
            raise();
        } catch (const std::exception &error) {
            std::fprintf(stderr, "%s\n", error.what());
        } catch (...) {
            std::fputs("norsim: a message handler threw while closing\n", stderr);
        }
    }
};

struct RunState {
    Inbox inbox;
    norsim_run *run = nullptr;
    std::vector<std::weak_ptr<Inbox>> device_inboxes;
    bool checked = false;

    RunState() = default;
    RunState(const RunState &) = delete;
    RunState &operator=(const RunState &) = delete;
    ~RunState()
    {
        if (run != nullptr)
            norsim_run_close(run);
        inbox.print_pending();
    }

    norsim_run *enrol(const std::shared_ptr<Inbox> &device_inbox)
    {
        if (!device_inbox->handler)
            device_inbox->handler = inbox.handler;
        device_inboxes.push_back(device_inbox);
        return run;
    }

    void check()
    {
        if (checked)
            return;
        checked = true;
        norsim_run_check(run);
        inbox.raise();
    }
};

inline const char *or_null(const std::string &text)
{
    return text.empty() ? nullptr : text.c_str();
}

inline Sector sector_of(norsim_device *device, std::uint32_t index)
{
    return {index, norsim_sector_start(device, index), norsim_sector_size(device, index),
            norsim_sector_erase_count(device, index), norsim_sector_is_protected(device, index)};
}

// An address outside the part is an error, and gives a sector of no size.
inline Sector sector_at(norsim_device *device, std::uint32_t byte_address)
{
    const std::uint32_t index = norsim_sector_at(device, byte_address);
    return index == UINT32_MAX ? Sector{index, 0, 0, 0, false} : sector_of(device, index);
}

inline std::vector<Sector> sectors_of(norsim_device *device)
{
    PartInfo part{};
    norsim_get_part(device, &part);
    std::vector<Sector> sectors;
    sectors.reserve(part.sectors);
    for (std::uint32_t index = 0; index < part.sectors; index++)
        sectors.push_back(sector_of(device, index));
    return sectors;
}

} // namespace detail

// Gives its devices the +norsim.* arguments of a command line, and one report. Give each device its
// own name, and open all of them before driving any. The first call that drives a device throws if
// an argument has matched no device.
class Run
{
public:
    Run(int argc, const char *const *argv, MessageHandler on_message = nullptr)
        : state_(std::make_shared<detail::RunState>())
    {
        state_->inbox.handler = std::move(on_message);
        state_->run = norsim_run_open(argc, argv, detail::Inbox::receive, &state_->inbox);
        state_->inbox.raise();
        if (state_->run == nullptr)
            throw std::bad_alloc();
    }

    // Finishes every device and writes the reports. False if the exit status should be non-zero.
    bool finish(std::uint64_t time_ps = 0)
    {
        state_->check();
        const bool passed = norsim_run_finish(state_->run, time_ps);
        for (const auto &weak_inbox : state_->device_inboxes) {
            if (const auto inbox = weak_inbox.lock())
                inbox->raise();
        }
        state_->inbox.raise();
        return passed;
    }

private:
    friend class Flash;
    friend class Map;
    std::shared_ptr<detail::RunState> state_;
};

// Only `part` is required.
struct Config {
    std::string part;
    std::string options;
    std::string image;
    std::string name = "flash";
    MessageHandler on_message; // default: that of the run, or else standard output

    Config(std::string part_name, std::string option_text = "")
        : part(std::move(part_name)), options(std::move(option_text))
    {
    }
    Config(const char *part_name) : part(part_name) {}
};

namespace detail
{

// What a Flash or a Map owns. It stays in place, since the library keeps the address of its inbox.
template <typename Handle, void (*close)(Handle *)> struct Owned {
    std::shared_ptr<RunState> run; // outlives the handle, in whatever order they were declared
    Inbox inbox;
    Handle *handle = nullptr;

    Owned() = default;
    Owned(const Owned &) = delete;
    Owned &operator=(const Owned &) = delete;
    ~Owned()
    {
        close(handle);
        inbox.print_pending();
    }

    template <typename Open>
    static std::shared_ptr<Owned> open(const std::shared_ptr<RunState> &run, const Config &config,
                                       Open call)
    {
        auto own = std::make_shared<Owned>();
        own->run = run;
        own->inbox.handler = config.on_message;
        norsim_config raw{};
        raw.part = config.part.c_str();
        raw.image = or_null(config.image);
        raw.options = or_null(config.options);
        raw.name = or_null(config.name);
        raw.on_message = Inbox::receive;
        raw.context = &own->inbox;
        if (own->run)
            raw.run = own->run->enrol({own, &own->inbox});
        own->handle = call(&raw);
        own->inbox.raise();
        if (own->handle == nullptr)
            throw std::bad_alloc();
        return own;
    }
};

} // namespace detail

} // namespace norsim

#endif
