# ospfkit. `make help` lists the targets.

VERSION := 0.1.0

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g -D_FORTIFY_SOURCE=2
PKG_CONFIG ?= pkg-config

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules --no-print-directory

include mk/deps.mk
include mk/build.mk
include $(filter-out mk/deps.mk mk/build.mk,$(sort $(wildcard mk/*.mk)))

.PHONY: demo clean help

demo: all ## Run the main job on a sample
	rm -f $(BUILD)/demo.db*
	$(BUILD)/bin/ospf-pcap --db $(BUILD)/demo.db samples/areas.pcapng
	$(BUILD)/bin/ospf-spf --root 10.255.0.4 $(BUILD)/demo.db

clean: ## Remove all that was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1|\2/p' Makefile mk/*.mk | \
	    awk -F'|' '{ printf "  %-12s %s\n", $$1, $$2 }'
