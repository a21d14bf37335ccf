# Formatters, linters, and two compilers as type checkers. FILES narrows them to some files.

FILES ?= $(shell find .ci libospfwire db speaker tools tests docs packaging -type f 2>/dev/null)
C_FILES = $(filter %.c %.h,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
SHELL_FILES = $(shell grep -lIE '^.!.*\b(ba)?sh$$' $(FILES) /dev/null)
JOBS ?= $(shell nproc)

# Paths explored in each function. The default is ten times as many, and slow.
ANALYZER_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=20000

each_of = printf '%s\n' $(1) | xargs -r -P $(JOBS) -I @

.PHONY: lint format check-format check-types check-lint

lint: check-format check-types check-lint ## Check format, types and lint

format: ## Format the code
	$(if $(C_FILES),clang-format -i $(C_FILES))
	$(if $(PYTHON_FILES),black -q $(PYTHON_FILES))

check-format:
	$(if $(C_FILES),@clang-format --dry-run -Werror $(C_FILES))
	$(if $(PYTHON_FILES),@black -q --check --diff $(PYTHON_FILES))

check-types: | have-libraries
	@for compiler in gcc clang; do $(call each_of,$(filter $(SOURCES),$(FILES))) \
	    $$compiler $(SOURCE_FLAGS) $(WARNINGS) -Werror -fsyntax-only @ || exit 1; done

check-lint: | have-libraries
	@$(call each_of,$(filter %.c,$(FILES))) clang-tidy --quiet @ -- $(SOURCE_FLAGS) \
	    -fno-caret-diagnostics $(ANALYZER_BUDGET)
	$(if $(PYTHON_FILES),@flake8 $(PYTHON_FILES))
	$(if $(SHELL_FILES),@shellcheck $(SHELL_FILES))
