# shellcheck shell=bash disable=SC2034,SC2154
# The tools that run.sh and java.sh measure. Each takes N, W and its own arguments, builds what it needs in the current
# folder, and sets two variables for measure.sh:
#   verifier      the command to time
#   read_output   a function from that command's output to "RESULT STATES"

x10mc() {
  local program=$3
  [[ $program == */* ]] || program=bench/$program
  verifier=("$X10MC" explore "$project/models/$program.x10" --format json -D "N=$1" "${@:4}")
  read_output=x10mc_output
}

# One random schedule, to its end.
x10mc_simulation() {
  verifier=("$X10MC" simulate "$project/models/$3.x10" --format json -D "N=$1" --runs 1 --max-steps 100000000 "${@:4}")
  read_output=simulation_output
}

simulation_output() {
  awk '/"reason": "runs"/ { ended = 1 } /"cut_short": [1-9]/ { cut = 1 } END { print (ended && !cut ? "ran" : "failed") }'
}

# Without address randomisation, which ThreadSanitizer cannot bear on some kernels.
thread_sanitizer() {
  gcc -O2 -DN="$1" -fsanitize=thread "$project/bench/peers/$3.c" -o sanitized -lpthread
  verifier=(sh -c 'setarch -R ./sanitized && echo ended')
  read_output=plain_output
}

java_interpreter() {
  javac -d . "$project/bench/peers/$3.java"
  verifier=(sh -c "java -Xint $3 $1 && echo ended")
  read_output=plain_output
}

plain_output() {
  awk '/^ended$/ { ended = 1 } END { print (ended ? "ran" : "failed") }'
}

x10mc_output() {
  awk -F '[": ,]+' '/^  "verdict"/ { result = $3 } /^  "states"/ { states = $3 }
    END { print (result ? result : "failed"), states }'
}

spin_pan() {
  local flags
  read -ra flags <<<"$4"
  spin -DN="$1" "${flags[@]}" -a "$project/bench/peers/$3.pml" >/dev/null
  gcc -O2 -w -DSAFETY -DNOFAIR "${flags[@]}" -o pan pan.c
  verifier=(./pan -n "-w$2" "${@:5}")
  read_output=spin_output
}

# SPIN exits with 0 also when it gives up. With several processes, the last count is the total.
spin_output() {
  awk '/errors: 0$/ { clean = 1 } /errors: [1-9]/ { wrong = 1 } /states, stored/ { states = sprintf("%d", $1) }
    /Search not completed|depth too small|out of memory/ { cut = 1 }
    END { print (wrong ? "violation" : clean && !cut ? "verified" : "failed"), states }'
}

rumur_verifier() {
  local machine=(-march=native)
  [ "$(uname -m)" != x86_64 ] || machine+=(-mcx16)
  sed "s/^  N: [0-9]*;/  N: $1;/" "$project/bench/peers/$3.m" >model.m
  rumur --pointer-bits 48 --counterexample-trace off --set-capacity $((1 << $2)) "${@:4}" --output verifier.c model.m
  gcc -std=c11 -O3 "${machine[@]}" -flto -fwhole-program -o verifier verifier.c -lpthread -latomic
  verifier=(./verifier)
  read_output=rumur_output
}

rumur_output() {
  awk '/No error found/ { result = "verified" } /error\(s\) found/ { result = "violation" }
    /states, .* rules fired/ { states = $1 } END { print (result ? result : "failed"), states }'
}

stateright() {
  RUSTFLAGS="-C target-cpu=native" cargo build --quiet --release --locked --example mix \
    --manifest-path "$project/bench/stateright/Cargo.toml" --target-dir "$project/target/stateright"
  verifier=("$project/target/stateright/release/examples/mix" "$1" "$3")
  read_output=stateright_output
}

stateright_output() {
  awk '/states, errors:/ { result = $4 ? "violation" : "verified"; states = $1 }
    END { print (result ? result : "failed"), states }'
}

# Compiles a model into ./classes with other values for its constants. Usage: compile_java PROGRAM NAME=VALUE...
compile_java() {
  local source=${1##*/}.java constant
  cp "$project/models/$1.java" "$source"
  for constant in "${@:2}"; do
    sed -i -E "s/(static final [a-z]+ ${constant%=*}) = [^;]*;/\1 = ${constant#*=};/" "$source"
  done
  rm -rf classes
  "${JAVA_HOME:+$JAVA_HOME/bin/}javac" -g -d classes "$source"
}

x10mc_classes() {
  compile_java "$3" "N=$1" "${@:4}"
  verifier=("$X10MC" explore classes --format json --threads 2)
  read_output=x10mc_output
}

x10mc_java_source() {
  verifier=("$X10MC" explore "$project/models/$3.java" --format json --threads 2 -D "N=$1")
  read_output=x10mc_output
}

pathfinder() {
  compile_java "$3" "N=$1"
  verifier=("${JAVA_HOME:+$JAVA_HOME/bin/}java" -Xmx4g -ea -jar "$JPF/build/RunJPF.jar" "+jpf-core=$JPF" "+classpath=$PWD/classes"
    +listener=gov.nasa.jpf.listener.PreciseRaceDetector "${3##*/}")
  read_output=pathfinder_output
}

# No model throws anything but an AssertionError, so any other exception is PathFinder's own failure.
pathfinder_output() {
  awk '/^no errors detected/ { result = "verified" }
    /^error #1: .*(NotDeadlockedProperty|PreciseRaceDetector|AssertionError)/ { result = "violation" }
    /^states: / { states = $2; gsub(/^new=|,.*/, "", states) } /search constraint/ { cut = 1 }
    END { print (result && !cut ? result " " states : "failed") }'
}
