// Makes, drops, saves and restores Verilator contexts and models, one word of the arguments at a
// time. Every context has the same address. A plusarg goes to the contexts that follow.
#include "Vlife_cycle.h"
#include "verilated_save.h"

#include <chrono>
#include <csignal>
#include <cstdio>
#include <optional>
#include <string>

namespace
{

std::optional<VerilatedContext> context;
Vlife_cycle *top;

void turn_clock(int edges)
{
    for (int i = 0; i < edges && !context->gotFinish(); i++) {
        top->clock ^= 1U;
        top->eval();
    }
}

void break_timing()
{
    top->we_n = 0;
    turn_clock(2);
    top->we_n = 1;
    turn_clock(4);
}

void read_word()
{
    turn_clock(40);
    std::printf("read %04x\n", top->word);
}

void run_on()
{
    turn_clock(2000);
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(1100);
    while (std::chrono::steady_clock::now() < end)
        turn_clock(2);
    turn_clock(2);
}

void save()
{
    VerilatedSave file;
    file.open("checkpoint");
    file << *top;
}

void restore()
{
    VerilatedRestore file;
    file.open("checkpoint");
    file >> *top;
}

} // namespace

int main(int argc, char **argv)
{
    const char *arguments[] = {argv[0], ""};
    for (int i = 1; i < argc; i++) {
        const std::string word = argv[i];
        if (word[0] == '+') {
            arguments[1] = argv[i];
        } else if (word == "context") {
            context.emplace().commandArgs(2, arguments);
        } else if (word == "model") {
            top = new Vlife_cycle{&*context, ("model" + std::to_string(i)).c_str()};
            top->we_n = 1;
        } else if (word == "handler") {
            std::signal(SIGTERM, [](int) { std::puts("handled"); });
        } else if (word == "signal") {
            std::raise(SIGTERM);
        } else if (!top) {
            std::printf("no model for %s\n", argv[i]);
            return 2;
        } else if (word == "break") {
            break_timing();
        } else if (word == "read") {
            read_word();
        } else if (word == "run-on") {
            run_on();
        } else if (word == "save") {
            save();
        } else if (word == "restore") {
            restore();
        } else if (word == "final") {
            top->final();
        } else if (word == "delete") {
            delete top;
            top = nullptr;
        }
    }
    return 0;
}
