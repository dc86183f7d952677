.PHONY: build test bench bench-mil conformance results check-install

build:
	cargo build --release --locked

# The tests pass drawings through Graphviz.
test:
	scripts/need.sh dot:graphviz
	cargo test --locked

# See bench/README.md for ONLY, SIZES, TIMEOUT and OUT.
bench: build
	scripts/need.sh spin:spin rumur:rumur gcc:gcc /usr/bin/time:time gnuplot:gnuplot-nox
	bench/run.sh $(ONLY)

bench-mil: build
	bench/mil-inference.sh

# See conformance/README.md for X10, ONLY, TIMEOUT and OUT.
conformance: build
	scripts/need.sh jq:jq
	conformance/run.sh "$(X10)" $(ONLY)

# See docs/crosscheck.md for ONLY, PARTS, COUNT and OUT.
results: build
	scripts/need.sh jq:jq dot:graphviz
	scripts/crosscheck-results.sh $(ONLY)

check-install:
	scripts/check-install.sh
