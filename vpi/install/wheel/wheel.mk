# make wheel, and the targets that pip reaches through hatch_build.py.
UNTAGGED := $(BUILD)/untagged-wheel
# The archive must be that of the headers, which come from pkg-config if it knows Jansson.
JANSSON_ARCHIVE = $(wildcard $(or \
    $(addsuffix /libjansson.a,$(shell pkg-config --variable=libdir jansson 2>/dev/null)), \
    $(shell $(CC) -print-file-name=libjansson.a)))

.PHONY: wheel run-wheel pip-prerequisites pip-tree pip-editable

wheel: ## write build/norsim-VERSION-*.whl, which pip installs without a compiler; installs what is missing
	@$(SETUP) install build python wheel
	@$(MAKE) run-wheel

run-wheel:
	$(if $(JANSSON_ARCHIVE),,$(error the wheel needs libjansson.a, Jansson's static library, which \
	    is missing. `pip install .` can do without it))
	@echo 'Building the wheel afresh'
	@rm -rf $(UNTAGGED) $(BUILD)/norsim-*.whl && mkdir -p $(UNTAGGED)
	+@{ $(VENV_PYTHON) -m hatchling build --target wheel --directory $(UNTAGGED) && \
	    $(call FINISH_WHEEL,$(UNTAGGED)/*.whl,$(BUILD)); } >$(UNTAGGED)/log 2>&1 || \
	    { cat $(UNTAGGED)/log >&2; false; }
	@rm -r $(UNTAGGED) && ls $(BUILD)/norsim-*.whl

# pip hides what a build prints, and keeps the wheel in its cache, so a notice would not do here.
pip-prerequisites: cli-prerequisites
	$(if $(VPI_INCLUDE)$(filter yes,$(NORSIM_WITHOUT_ICARUS)),,$(error Icarus Verilog (package \
	    iverilog) is missing, so its module cannot be built. Install it, or set \
	    NORSIM_WITHOUT_ICARUS=yes to do without that module$(if $(VHPI_INCLUDE),, and GHDL's)))

# An installed tree in $(BUILD)/tree that names no place. Debugging information would name this one.
# A wheel cannot hold links, so the shared library is stored under the two names that are used.
pip-tree: export WHEEL_CFLAGS := $(filter-out -g%,$(CFLAGS))
pip-tree: pip-prerequisites
	@$(MAKE) $(JOBS) install PREFIX=$(BUILD)/tree DESTDIR= CFLAGS="$$WHEEL_CFLAGS" \
	    $(if $(JANSSON_ARCHIVE),JANSSON_LIBS='$(JANSSON_ARCHIVE)')
	@VERSION=$(VERSION) PREFIX=$(BUILD)/tree DESTDIR= $(INSTALL_SCRIPT) detach $(TEMPLATED)
	@cd $(BUILD)/tree/lib && rm $(LINK_NAME) $(SONAME) && \
	    mv $(SHARED_FILE) $(SONAME) && cp $(SONAME) $(LINK_NAME)

# `pip install -e .` uses the checkout's build/, which a later `make` updates.
pip-editable: pip-prerequisites
	@$(MAKE) $(JOBS) all
