# What the build does differently for Linux and macOS. vpi/base/system.c is the same for the code.
# The compiler is asked for its target, so that a cross compiler works too.
TARGET_WORDS := $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null </dev/null))
SYSTEM := $(if $(filter darwin% macos%,$(TARGET_WORDS)),Darwin,Linux)
MAJOR := $(firstword $(subst ., ,$(VERSION)))

ifeq ($(SYSTEM),Linux)

# Without this, a 32-bit program cannot stat a file with a large inode number.
SYSTEM_CFLAGS := -D_FILE_OFFSET_BITS=64

LINK_NAME := libnorsim.so
SONAME := $(LINK_NAME).$(MAJOR)
SHARED_FILE := $(LINK_NAME).$(VERSION)
SHARED_LDFLAGS := -shared -Wl,-soname,$(SONAME),--version-script=vpi/device/symbols.map
MODULE_LDFLAGS := -shared -Wl,-Bsymbolic

# $(call joined,NAME,SOURCES): the model and each adapter are optimised across their files into one
# ordinary object, for any linker. `make LTO=` turns the optimisation off. The compiler is asked
# once, and only if something is compiled.
joined = $(BUILD)/obj/$(1).o
LTO = $(eval LTO := $(shell sh vpi/install/setup/lto-flags.sh $(CC)))$(LTO)

# Tags the wheel with the oldest C library that its files accept, and refuses any other dependency
# than those that every Linux has.
FINISH_WHEEL = $(VENV_PYTHON) -m auditwheel repair --patcher none --only-plat --wheel-dir $(2) $(1)

else

# Without this, a file that asks for POSIX loses the rest of the C library.
SYSTEM_CFLAGS := -D_DARWIN_C_SOURCE

LINK_NAME := libnorsim.dylib
SONAME := libnorsim.$(MAJOR).dylib
SHARED_FILE := libnorsim.$(VERSION).dylib
SHARED_LDFLAGS := -dynamiclib -Wl,-install_name,@rpath/$(SONAME) \
    -Wl,-current_version,$(VERSION) -Wl,-compatibility_version,$(VERSION)
MODULE_LDFLAGS := -dynamiclib -Wl,-undefined,dynamic_lookup

# The objects stay apart, since Apple's `ld -r` makes hidden symbols local.
joined = $(call objects,$(2))
LTO :=

FINISH_WHEEL = cp $(1) $(2)

endif
