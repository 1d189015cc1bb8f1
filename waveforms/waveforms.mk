# make waves shows a run of the demo; make pictures takes the pictures in this folder again.
RUN := wishbone
SCENES := $(BUILD)/scenes
PICTURES := program erase-suspend burst twp-violation report-page
PICTURE_FOLDER := waveforms

view.wishbone := waveforms/wishbone.gtkw
view.too-short := waveforms/wishbone.gtkw
view.burst := waveforms/burst.gtkw

.PHONY: waves run-waves pictures run-pictures

waves: ## open the demo's dump in GTKWave; RUN=too-short or RUN=burst opens another
	$(if $(view.$(RUN)),,$(error RUN is wishbone, too-short or burst, not '$(RUN)'))
	@$(SETUP) install build simulate waves
	@$(MAKE) $(JOBS) run-waves

run-waves: $(DEMO)/$(RUN).gtkw
	gtkwave $(DEMO)/$(RUN).fst $<

# The example's view, then what norsim gtkw prints before its first trace: the markers of this run.
$(DEMO)/%.gtkw: $(DEMO)/%.fst $(wildcard waveforms/*.gtkw)
	@$(NORSIM) gtkw flash --dump $< --report $(DEMO)/$*-icarus.json >$@.flash
	@sed -e '/^.size/d' -e '/^@/,$$d' $@.flash | cat $(view.$*) - >$@ && rm $@.flash

pictures: ## take the pictures in waveforms/ from GTKWave and Chromium; installs what is missing
	@$(SETUP) install build simulate pictures
	@$(MAKE) $(JOBS) run-pictures

run-pictures: $(SCENES)/scenes.vvp
	@for scene in $(PICTURES); do echo "photograph $(PICTURE_FOLDER)/$$scene.png"; \
	    script=photograph.sh; [ $$scene != report-page ] || script=photograph-page.sh; \
	    sh waveforms/scenes/$$script $(NORSIM) $< $$scene $(PICTURE_FOLDER) || exit; done

$(SCENES)/scenes.vvp: waveforms/scenes/scenes_tb.v testbenches/bfm/nor_bfm.v $(PRODUCT) | all
	@mkdir -p $(@D)
	$(call brief,compile) iverilog -o $@ $$($(NORSIM) flags iverilog) $(filter-out $(PRODUCT),$^)
