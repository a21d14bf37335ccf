# The benchmarks. docs/performance.md gives the method.

$(BUILD)/bench/generate: $(call objects_of,tests/bench/tap.c)

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/lib/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBRARY_LIBS) $(PEER_LIBS)
