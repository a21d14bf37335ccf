# What the project needs from Debian or Ubuntu. Only `make deps` and `make deps-dev` install.

# A pkg-config name, and the package that has it.
LIBRARIES := libcrypto:libssl-dev libpcap:libpcap-dev zlib:zlib1g-dev libzstd:libzstd-dev \
    jansson:libjansson-dev sqlite3:libsqlite3-dev libevent:libevent-dev inih:libinih-dev
TEST_LIBRARIES := cmocka:libcmocka-dev

modules = $(foreach pair,$(1),$(firstword $(subst :, ,$(pair))))
packages = $(foreach pair,$(1),$(lastword $(subst :, ,$(pair))))

PACKAGES := gcc g++ libc6-dev make pkg-config $(call packages,$(LIBRARIES) $(TEST_LIBRARIES)) \
    graphviz python3-pytest python3-jsonschema python3-networkx sqlite3 jq zstd tshark
DEV_PACKAGES := clang clang-format clang-tidy libclang-rt-dev black flake8 mypy shellcheck \
    frr bird2 iproute2 nftables tcpdump prometheus chromium chromium-driver libigraph-dev \
    debhelper git zsh man-db time python3-selenium \
    $(if $(shell command -v npm),,npm) python3-pytest-xdist

SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
define install_packages
@missing=$$(for package in $(1); do \
    dpkg-query -W -f '$${Status}' $$package 2>/dev/null | grep -q 'ok installed' || echo $$package; \
done); \
[ -z "$$missing" ] || { $(SUDO) apt-get update && $(SUDO) env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends $$missing; }
endef

define require_libraries
@command -v $(PKG_CONFIG) >/dev/null || { echo "error: pkg-config is missing. Run: make deps" >&2; exit 1; }
@for pair in $(1); do $(PKG_CONFIG) --exists $${pair%:*} || { status=1; \
    echo "error: $${pair%:*} is missing. Install $${pair#*:}, or run: make deps" >&2; }; \
done; exit $${status:-0}
endef

.PHONY: deps deps-dev have-libraries have-test-libraries

deps: ## Install the packages needed to build and test
	$(call install_packages,$(PACKAGES))

deps-dev: deps ## Also those for lint, interop, fuzz, bench and deb
	$(call install_packages,$(DEV_PACKAGES))

# With -j too, `make deps test` installs before it builds.
have-libraries: | $(filter deps deps-dev,$(MAKECMDGOALS))
	$(call require_libraries,$(LIBRARIES))

have-test-libraries: | have-libraries
	$(call require_libraries,$(TEST_LIBRARIES))
