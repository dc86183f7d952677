.PHONY: build quick test lint-java lint-page lint-scripts bench bench-cluster bench-mil bench-page bench-prove bench-threads conformance soundness soundness-java mutations results check-install

build:
	cargo build --release --locked

# Where scripts/need-z3.sh puts Z3 if it cannot install it for the whole system.
WITH_Z3 = PATH="$$PATH:$(CURDIR)/target/z3/bin"

NODE_PACKAGES = tests/node/node_modules/.package-lock.json

$(NODE_PACKAGES): tests/node/package-lock.json
	scripts/need.sh node:nodejs npm:npm
	cd tests/node && npm ci --no-audit --no-fund

# Needs only Rust. It leaves out the random campaigns, and whatever runs Java, Z3, Graphviz or a browser.
quick:
	cargo test --locked --lib --test structure --test cli -- $(QUICK)

QUICK = layers:: digests:: search:: schedule:: report:: source:: x10::syntax:: x10::natives:: x10::compile:: \
	x10::library:: x10::tests::semantics:: x10::tests::traces:: mil::tests::syntax:: mil::tests::machine:: \
	clocks::tests:: phasers::tests:: help:: input:: readme:: usage::

# The tests pass drawings through Graphviz, `prove` needs Z3, and the HTML page is driven in Chromium.
test: $(NODE_PACKAGES)
	scripts/need.sh dot:graphviz $(or $(CHROMIUM),chromium):chromium
	scripts/need-z3.sh
	scripts/need.sh javac:default-jdk-headless
	test -f /usr/share/java/junit4.jar || scripts/need.sh junit4:junit4
	$(WITH_Z3) cargo test --locked
	cd tests/node && npm test

# The linters and the type checker of the HTML page and its tests.
lint-page: $(NODE_PACKAGES)
	cd tests/node && npm run lint

JAVA_FILES = $(shell git ls-files '*.java')

# Checkstyle on all Java, javac's own lint on what is outside the library, and whether the library's archive is current.
lint-java:
	scripts/need.sh checkstyle:checkstyle javac:default-jdk-headless
	checkstyle -c scripts/checkstyle.xml $(JAVA_FILES)
	scripts/java-library.sh --check
	for folder in bench/peers models/everyday models/java tests/java/programs/*; do \
		javac -Xlint:all -Werror -encoding UTF-8 -d target/java-lint $$folder/*.java || exit; \
	done

PYTHON_TOOLS = target/python/bin

$(PYTHON_TOOLS)/mypy:
	scripts/need.sh python3:python3
	python3 -m venv target/python || { scripts/need.sh python3-venv:python3-venv && python3 -m venv target/python; }
	$(PYTHON_TOOLS)/pip install --quiet ruff==0.17.8 mypy==2.5.0

# The linter and the type checker of the scripts in Python.
lint-scripts: $(PYTHON_TOOLS)/mypy
	$(PYTHON_TOOLS)/ruff check --no-cache --line-length 120 --select E,F,I,B,UP scripts
	$(PYTHON_TOOLS)/ruff format --no-cache --line-length 120 --check scripts
	$(PYTHON_TOOLS)/mypy --strict --cache-dir target/mypy scripts

# See bench/README.md for ONLY, SIZES, TIMEOUT, OUT and JPF.
bench: build
	scripts/need.sh javac:default-jdk-headless /usr/bin/time:time
ifneq ($(strip $(ONLY)),java)
	scripts/need.sh spin:spin rumur:rumur gcc:gcc gnuplot:gnuplot-nox
	bench/run.sh $(filter-out java,$(ONLY))
endif
ifneq ($(filter java,$(or $(ONLY),java)),)
	bench/java.sh
endif

bench-cluster: build
	scripts/need.sh jq:jq /usr/bin/time:time
	bench/cluster.sh

bench-threads: build
	bench/threads.sh

bench-mil: build
	bench/mil-inference.sh

bench-page: build $(NODE_PACKAGES)
	scripts/need.sh $(or $(CHROMIUM),chromium):chromium
	X10MC=$(CURDIR)/target/release/x10mc node tests/node/page.bench.js >target/page.md
	mv target/page.md results/page.md

# Writes results/prove.md.
bench-prove: build
	scripts/need.sh jq:jq
	scripts/need-z3.sh
	$(WITH_Z3) bench/prove.sh

JAVA_CHECKOUTS = $(JSR166)$(SCTBENCH)$(NPB)

# See conformance/README.md for X10, CHECKOUTS, JSR166, SCTBENCH, NPB, JUNIT, ONLY, TIMEOUT and OUT.
conformance: build
	scripts/need.sh jq:jq $(if $(JAVA_CHECKOUTS),javac:default-jdk-headless)
ifneq ($(if $(JAVA_CHECKOUTS),$(X10),always),)
	conformance/run.sh "$(X10)" $(ONLY)
endif
ifneq ($(JAVA_CHECKOUTS),)
	conformance/java.sh
endif

# See docs/reductions.md. These write results/soundness.md and results/mutations.md.
soundness: build
	scripts/need.sh jq:jq
	scripts/need-z3.sh
	$(WITH_Z3) scripts/soundness.sh $(X10)

soundness-java:
	scripts/need.sh javac:default-jdk-headless
	scripts/soundness-java.sh

mutations:
	scripts/need.sh jq:jq
	scripts/mutations.sh "$(ONLY)"

# See docs/crosscheck.md for ONLY, PARTS, COUNT and OUT.
results: build
	scripts/need.sh jq:jq dot:graphviz
	scripts/crosscheck-results.sh $(ONLY)

check-install:
	scripts/check-install.sh
