$(BUILD)/lib/libpending.a: $(BUILD)/obj/pending/pending.o
	@rm -f $@; $(AR) qcs $@ $^
$(PROGRAMS): $(BUILD)/lib/libpending.a
