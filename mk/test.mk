# The tests. docs/contributing.md says what each kind is for.

# Debian's Python, which has the packages that `make deps` installs.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
PYTEST = OSPFKIT_BUILD=$(abspath $(BUILD)) PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest -q $(PYTEST_FLAGS)

UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/unit/%,$(wildcard tests/unit/*.c))
CLI_TESTS := tests/cli
TEST_SUPPORT := $(BUILD)/lib/libsupport.a

SANITIZERS := -O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: test unit cli conformance interop sanitize races

test: unit cli ## Run the unit tests and the tests of the commands

unit: $(UNIT_TESTS)
	@for test in $^; do $$test || failed="$$failed $$test"; done; \
	    [ -z "$$failed" ] || { echo "failed:$$failed" >&2; exit 1; }

cli: all
	$(PYTEST) $(CLI_TESTS)

conformance: all ## Compare with real routers and tshark on the reference material in ../shared
	$(PYTEST) tests/conformance

interop: all ## Peer with FRR and BIRD in network namespaces (as root)
	$(PYTEST) -n 4 tests/interop

sanitize: ## Run the tests under ASan and UBSan
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZERS)' test

races: ## Run the tests of what uses threads under TSan
	$(MAKE) BUILD=$(BUILD)/races CFLAGS='-O1 -g -fsanitize=thread' test \
	    UNIT_TESTS='$(addprefix $(BUILD)/races/unit/test_,parallel feed)' \
	    CLI_TESTS='$(patsubst %,tests/cli/test_%.py,diff listing overview pictures spf store what_if)'

$(TEST_SUPPORT): $(call objects_of,$(wildcard tests/support/*.c))
	@mkdir -p $(@D) && rm -f $@
	$(call say,AR) $(AR) qcs $@ $^

$(call objects_of,$(wildcard tests/unit/*.c tests/support/*.c)): | have-test-libraries

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(TEST_SUPPORT) $(ARCHIVES)
	@mkdir -p $(@D)
	$(call say,LINK) $(LINK) -o $@ $^ $(LIBRARY_LIBS) $(shell $(PKG_CONFIG) --libs cmocka)
