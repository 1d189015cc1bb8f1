// What the DPI-C adapter needs from Verilator's runtime; vpi/sim/dpi.h declares it. This file is
// compiled with the user's bench, so that one library serves every version of Verilator.
#include <cstdlib>
#include <cstring>
#include <string>
#include <typeinfo>
#include <vector>

#include "svdpi.h"
#include "verilated.h"

// A design without a wrapper is linked without Verilator's DPI runtime, and never needs these.
#ifndef __APPLE__
#pragma weak svGetNameFromScope
#pragma weak svGetScope
#pragma weak svGetUserData
#pragma weak svPutUserData
#else
// Apple's linker wants a definition even for a weak reference. The runtime's own replace these.
[[gnu::weak]] const char *svGetNameFromScope(const svScope)
{
    std::abort();
}

[[gnu::weak]] svScope svGetScope()
{
    std::abort();
}

[[gnu::weak]] void *svGetUserData(const svScope, void *)
{
    std::abort();
}

[[gnu::weak]] int svPutUserData(const svScope, void *, void *)
{
    std::abort();
}
#endif

namespace
{

// $value$plusargs finds only the first argument with a prefix, and the list itself is protected.
struct ContextArguments : VerilatedContext {
    static const std::vector<std::string> &of(VerilatedContext &context)
    {
        return (context.*&ContextArguments::m_args).m_argVec;
    }
};

} // namespace

// norsim_clocked.v calls this. Verilator wraps the model of a hier_block, or of --lib-create, in a
// class whose name ends in _container. Without RTTI, the only sign is the model's name, which is
// the block's path in the outer model.
bool nor_verilator_is_block(const VerilatedModel *model)
{
#ifdef __GXX_RTTI
    const std::string wanted = std::string(model->modelName()) + "_container";
    return std::strstr(typeid(*model).name(), wanted.c_str()) != nullptr;
#else
    return std::strncmp(model->hierName(), "TOP.", 4) == 0;
#endif
}

extern "C" bool nor_verilator_wraps_delays()
{
    return VERILATOR_VERSION_INTEGER < 5008000;
}

extern "C" const void *nor_verilator_context()
{
    return Verilated::threadContextp();
}

extern "C" uint64_t nor_verilator_tick()
{
    return VL_TIME_Q();
}

extern "C" int nor_verilator_precision()
{
    return Verilated::threadContextp()->timeprecision();
}

extern "C" int nor_verilator_unit()
{
    return Verilated::threadContextp()->timeunit();
}

extern "C" const char *const *nor_verilator_arguments(int *count)
{
    static std::vector<const char *> pointers;
    pointers.clear();
    for (const std::string &argument : ContextArguments::of(*Verilated::threadContextp()))
        pointers.push_back(argument.c_str());
    *count = static_cast<int>(pointers.size());
    return pointers.data();
}

extern "C" const char *nor_verilator_scope_name()
{
    return Verilated::dpiScope()->name();
}

extern "C" void *nor_verilator_mark_scope(void *mark)
{
    svPutUserData(svGetScope(), mark, mark);
    return svGetScope();
}

// Verilator looks the data up by the scope's address alone, and erases it with the scope.
extern "C" bool nor_verilator_scope_exists(void *scope, void *mark)
{
    return svGetUserData(scope, mark) == mark;
}

extern "C" bool nor_verilator_owns_scope(void *scope)
{
    return Verilated::threadContextp()->scopeFind(svGetNameFromScope(scope)) == scope;
}

extern "C" void nor_verilator_print(const char *line)
{
    VL_PRINTF("%s\n", line);
}

extern "C" void nor_verilator_stop()
{
    Verilated::threadContextp()->gotFinish(true);
}

extern "C" bool nor_verilator_has_stopped()
{
    return Verilated::threadContextp()->gotFinish();
}

extern "C" void nor_verilator_before_abort(void (*callback)(void *))
{
    Verilated::addExitCb(callback, nullptr);
}
