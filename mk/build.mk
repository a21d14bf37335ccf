# The programs. Each room is an archive, so a program holds only the code that it calls.

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wvla -Wundef -Wcast-qual \
    -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wno-format-nonliteral \
    -Wno-missing-field-initializers

# Asked for on first use, which is after `make deps` has run.
LIBRARY_CFLAGS = $(eval LIBRARY_CFLAGS := $$(patsubst -I%,-isystem %,\
    $$(shell $(PKG_CONFIG) --cflags $(call modules,$(LIBRARIES)))))$(LIBRARY_CFLAGS)
LIBRARY_LIBS = $(shell $(PKG_CONFIG) --libs $(call modules,$(LIBRARIES))) -lm

SOURCE_FLAGS = -std=c11 -D_GNU_SOURCE -DOSPFKIT_VERSION='"$(VERSION)"' -I. -Ilibospfwire/include \
    $(LIBRARY_CFLAGS) $(CPPFLAGS)
COMPILE = $(CC) $(SOURCE_FLAGS) $(WARNINGS) -pthread -fPIE -fstack-protector-strong \
    -ffunction-sections -fdata-sections $(CFLAGS)
LINK = $(CC) -pthread -pie $(CFLAGS) -Wl,--as-needed,--gc-sections,-z,relro,-z,now $(LDFLAGS)

# Commands are shown with V=1.
say = $(if $(V),,@printf '  %-5s %s\n' $(1) $@;)

sources_in = $(sort $(wildcard $(foreach room,$(1),$(room)/*.c $(room)/*/*.c $(room)/*/*/*.c)))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

MAINS := $(wildcard tools/ospf-*.c)
WIRE_SOURCES := $(call sources_in,libospfwire)
DB_SOURCES := $(call sources_in,db)
# The sending half of the protocol is an archive of its own, which ospf-speaker is never given.
REPLAY_SOURCES := $(call sources_in,speaker/replay)
SPEAKER_SOURCES := $(filter-out $(REPLAY_SOURCES),$(call sources_in,speaker))
TOOL_SOURCES := $(filter-out $(MAINS),$(call sources_in,tools))
SOURCES := $(WIRE_SOURCES) $(DB_SOURCES) $(SPEAKER_SOURCES) $(REPLAY_SOURCES) $(TOOL_SOURCES) $(MAINS)

PROGRAMS := $(patsubst tools/%.c,$(BUILD)/bin/%,$(MAINS))
ARCHIVES := $(patsubst %,$(BUILD)/lib/lib%.a,tools replay speaker db ospfwire)

.PHONY: all
all: $(PROGRAMS) $(BUILD)/lib/libospfwire.a ## Build the programs into build/bin

$(BUILD)/lib/libospfwire.a: $(call objects_of,$(WIRE_SOURCES))
$(BUILD)/lib/libdb.a: $(call objects_of,$(DB_SOURCES))
$(BUILD)/lib/libspeaker.a: $(call objects_of,$(SPEAKER_SOURCES))
$(BUILD)/lib/libreplay.a: $(call objects_of,$(REPLAY_SOURCES))
$(BUILD)/lib/libtools.a: $(call objects_of,$(TOOL_SOURCES))

$(ARCHIVES):
	@mkdir -p $(@D) && rm -f $@
	$(call say,AR) $(AR) qcs $@ $^

$(BUILD)/bin/ospf-speaker: WITHHELD := %/libreplay.a

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(ARCHIVES)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) -o $@ $(filter-out $(WITHHELD),$^) $(LIBRARY_LIBS)

$(BUILD)/obj/%.o: %.c | have-libraries
	@mkdir -p $(@D)
	$(call say,CC) $(COMPILE) -MMD -MP -c -o $@ $<

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
