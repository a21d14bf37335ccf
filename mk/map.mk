# The HTML report's page. Its files are joined into one, which becomes an array in ospf-spf.

PAGE := tools/map/page
# Each module after those that it imports.
PAGE_MODULES := $(patsubst %,$(PAGE)/%.js,dom model paths selection camera labels map parts \
    routes details lists search timeline main)

$(BUILD)/page/script.js: $(PAGE_MODULES)
	@mkdir -p $(@D)
	$(call say,JOIN) sed -E '/^import .*;$$/d; /^import /,/;$$/d; s/^export //' $^ > $@

$(BUILD)/page/style.css: $(PAGE)/page.css $(PAGE)/panel.css $(PAGE)/map.css
	@mkdir -p $(@D)
	$(call say,JOIN) cat $^ > $@

$(BUILD)/page/page.html: $(PAGE)/page.html $(BUILD)/page/style.css $(BUILD)/page/script.js
	$(call say,JOIN) sed -e '/{{style}}/{r $(word 2,$^)' -e 'd}' \
	    -e '/{{script}}/{r $(word 3,$^)' -e 'd}' $< > $@

$(BUILD)/page/page.c: $(BUILD)/page/page.html
	$(call say,EMBED) { echo 'const unsigned char map_page[] = {'; \
	    od -An -v -tu1 $< | sed -E 's/[0-9]+/&,/g'; echo '0};'; } > $@

$(BUILD)/page/page.o: $(BUILD)/page/page.c
	$(call say,CC) $(COMPILE) -c -o $@ $<

$(BUILD)/lib/libtools.a: $(BUILD)/page/page.o

# Its checkers come from npm, into the build folder.

NODE_TOOLS := $(BUILD)/node/node_modules/.bin
PAGE_FILES = $(filter $(PAGE)/%,$(FILES))

.PHONY: browser check-page format-page

$(NODE_TOOLS)/tsc: $(PAGE)/package.json $(PAGE)/package-lock.json
	@mkdir -p $(BUILD)/node && cp $^ $(BUILD)/node
	npm ci --prefix $(BUILD)/node --ignore-scripts --no-audit --no-fund && touch $@

lint: $(if $(PAGE_FILES),check-page)
format: $(if $(PAGE_FILES),format-page)

check-page: $(NODE_TOOLS)/tsc
	@$(NODE_TOOLS)/tsc --project $(PAGE)
	@cd $(PAGE) && $(abspath $(NODE_TOOLS))/biome ci --error-on-warnings --colors=off

format-page: $(NODE_TOOLS)/tsc
	cd $(PAGE) && $(abspath $(NODE_TOOLS))/biome check --write --linter-enabled=false

browser: all ## Drive the HTML report in headless Chromium
	$(PYTEST) tests/browser
