// norsim for C++14 and later: the model as an object, for a harness whose top module is the
// controller. Link with libnorsim. Around each clock edge:
//
//     top.flash_dq_i = flash.advance(now_ps).dq();
//     top.eval();
//     flash.set_pins(now_ps, norsim::Pins().address(top.flash_a).ce_n(top.flash_ce_n) ...);
//
// For a driver with no simulator, norsim::Map is the bus of a CPU.
//
// Bad set-up or input throws norsim::Error. Violations are printed and counted. They throw
// norsim::Stopped only under on_error=stop or at the time limit. norsim.h describes each call.
#ifndef NORSIM_HPP
#define NORSIM_HPP

#include "norsim_flash.hpp"
#include "norsim_map.hpp"

#endif
