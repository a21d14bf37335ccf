# The benchmarks. docs/performance.md gives the method.

ROWS ?=
SCALE ?= 1
OSPF ?= 2

BENCH_HELPERS := $(addprefix $(BUILD)/bench/,generate bare_pcap igraph_dijkstra one_table)

.PHONY: bench

bench: all $(BENCH_HELPERS) ## Measure ROWS (default all) beside their peers, at SCALE, for OSPF=2 or 3
	@OSPFKIT_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests PYTHONDONTWRITEBYTECODE=1 \
	    $(PYTHON) -m bench --scale $(SCALE) --ospf $(OSPF) $(ROWS)

$(BUILD)/bench/generate: $(call objects_of,tests/bench/tap.c)
$(BUILD)/bench/igraph_dijkstra: PEER_LIBS := -ligraph

$(BUILD)/bench/%: $(BUILD)/obj/tests/bench/%.o $(BUILD)/lib/libsupport.a $(ARCHIVES)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(LIBRARY_LIBS) $(PEER_LIBS)
