# find_package(norsim) gives:
#   norsim::norsim     the shared library, with norsim.h and norsim.hpp
#   norsim::static     the static one
#   norsim::verilator  what a target of verilate() needs for the wrappers
#   norsim_RTL_DIR     the wrappers, for INCLUDE_DIRS of verilate()

get_filename_component(_norsim_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_norsim_prefix "${_norsim_prefix}/../../.." ABSOLUTE)
set(norsim_RTL_DIR "${_norsim_prefix}/share/norsim/rtl")

if(NOT TARGET norsim::norsim)
  add_library(norsim::norsim SHARED IMPORTED)
  add_library(norsim::static STATIC IMPORTED)
  add_library(norsim::verilator STATIC IMPORTED)
  set_target_properties(norsim::norsim norsim::static norsim::verilator PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "${_norsim_prefix}/include")
  set_target_properties(norsim::norsim PROPERTIES
    IMPORTED_LOCATION "${_norsim_prefix}/lib/libnorsim${CMAKE_SHARED_LIBRARY_SUFFIX}")
  set_target_properties(norsim::static PROPERTIES
    IMPORTED_LOCATION "${_norsim_prefix}/lib/libnorsim.a")
  set_target_properties(norsim::verilator PROPERTIES
    IMPORTED_LOCATION "${_norsim_prefix}/lib/norsim/libnorsim_dpi.a"
    INTERFACE_SOURCES "${_norsim_prefix}/share/norsim/verilator/norsim_verilator.cpp")
endif()
unset(_norsim_prefix)
