# The shared library, installing, and the Debian package. docs/install.md lists the files.

BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UNITDIR ?= $(PREFIX)/lib/systemd/system
ZSHDIR ?= $(DATADIR)/zsh/site-functions

# Goes up with any change to libospfwire's headers that breaks a program built against them.
SONAME := libospfwire.so.0
SHARED_LIBRARY := $(BUILD)/lib/libospfwire.so.$(VERSION)
WIRE_OBJECTS := $(call objects_of,$(WIRE_SOURCES))

.PHONY: install uninstall deb install-test

all: $(SHARED_LIBRARY)

$(WIRE_OBJECTS): COMPILE += -fPIC -fno-semantic-interposition
$(WIRE_OBJECTS): mk/install.mk

$(SHARED_LIBRARY): $(WIRE_OBJECTS) packaging/libospfwire.map
	@mkdir -p $(@D)
	$(call say,LINK) $(filter-out -pie,$(LINK)) -shared -o $@ $(WIRE_OBJECTS) \
	    -Wl,-soname,$(SONAME),--version-script,packaging/libospfwire.map \
	    $(shell $(PKG_CONFIG) --libs libcrypto)

INSTALL_SETTINGS = $(foreach name,BUILD VERSION SONAME DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR \
    DATADIR UNITDIR ZSHDIR,$(name)='$($(name))')

install: all ## Install under PREFIX (default /usr/local), within DESTDIR if given
	@$(INSTALL_SETTINGS) packaging/install install

uninstall: ## Remove what install put there
	@$(INSTALL_SETTINGS) packaging/install uninstall

deb: all ## Build a Debian package into build/
	@BUILD='$(abspath $(BUILD))' VERSION='$(VERSION)' packaging/build-deb

install-test: deb ## Install from the package and from a clone, and use the result (as root)
	$(PYTEST) tests/install
