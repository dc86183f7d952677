.PHONY: build test bench check-install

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

check-install:
	scripts/check-install.sh
