# make install, uninstall and dist, and the files that have to name the place of the tree.
PREFIX ?= /usr/local
INSTALL_SCRIPT := SYSTEM=$(SYSTEM) sh vpi/install/install.sh

VHDL_LINK := share/norsim/vhdl/norsim_link_pkg.vhd
TEMPLATED := lib/pkgconfig/norsim.pc share/norsim/iverilog.f share/norsim/verilator.f $(VHDL_LINK)
MANUAL := LICENSE $(wildcard README.md docs/*.md waveforms/*.png waveforms/*/*.png)
EXAMPLES := $(filter-out %.mk %.sh,$(wildcard testbenches/*/*.* testbenches/*/Makefile))

.PHONY: install uninstall dist FORCE

all: $(TEMPLATED:%=$(BUILD)/%)

# Checked every time, since a checkout can be moved.
$(TEMPLATED:%=$(BUILD)/%): FORCE
	@VERSION=$(VERSION) PREFIX=$(BUILD) DESTDIR= $(INSTALL_SCRIPT) fill $(@:$(BUILD)/%=%)

# The paths travel in the environment, where no character is special.
install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)

install: all ## copy norsim to PREFIX (/usr/local), under DESTDIR if that is set
	@$(INSTALL_SCRIPT) copy $(BUILD) . $(PRODUCT:$(BUILD)/%=%)
	@$(INSTALL_SCRIPT) copy . share/norsim $(EXAMPLES)
	@$(INSTALL_SCRIPT) copy . share/doc/norsim $(MANUAL)
	@VERSION=$(VERSION) $(INSTALL_SCRIPT) fill $(TEMPLATED)
	@printf 'Installed norsim %s in %s\n' $(VERSION) "$$DESTDIR$$PREFIX"
	@case $$PREFIX in *' '*) echo 'A file list cannot name a path with a space: use `norsim flags`.' ;; esac

uninstall: ## remove what `make install` copied
	@$(INSTALL_SCRIPT) remove $(patsubst $(BUILD)/%,%,$(PRODUCT) $(VPI_MODULE) $(VHPI_MODULE)) $(TEMPLATED) \
	    $(EXAMPLES:%=share/norsim/%) $(MANUAL:%=share/doc/norsim/%)

dist: ## write the source tarball, build/norsim-VERSION.tar.gz
	@sh vpi/install/dist.sh $(BUILD) norsim-$(VERSION)
