# shellcheck shell=bash disable=SC2154
# How run.sh and java.sh time the tools of tools.sh. The rows of $family are added to $scratch/rows.

# series LABEL SIZES TOOL ARGUMENT...: a row for each size, up to the first that gets no verdict.
series() {
  local label=$1 tool=$3 sizes size row
  read -ra sizes <<<"$2"
  shift 3
  for size in "${sizes[@]:0:SIZES}"; do
    "$tool" "${size%:*}" "${size#*:}" "$@"
    row=$(measure)
    printf '%s\t%s\t%s\t%s\n' "$family" "${size%:*}" "$label" "$row" | tee -a "$scratch/rows"
    [[ $row == verified* || $row == violation* || $row == ran* ]] || break
  done
}

# Runs the verifier that a tool has prepared, and prints: result, states, seconds, peak KiB, runs.
measure() {
  local runs=0 spent=0 best=0 peak=0 started micros result states
  while ((runs < 3 && spent < 5000000)); do
    started=${EPOCHREALTIME/./}
    GLIBC_TUNABLES=glibc.malloc.hugetlb=1 timeout --signal INT --kill-after 5 "$TIMEOUT" \
      /usr/bin/time --format %M --output peak "${verifier[@]}" >output 2>&1 </dev/null || true
    micros=$((${EPOCHREALTIME/./} - started))
    if ((micros >= TIMEOUT * 1000000)); then
      printf 'time-out\t\t%s\t\t1' "$TIMEOUT"
      return
    fi
    if ((runs == 0 || micros < best)); then
      best=$micros
      peak=$(tail -n 1 peak)
    fi
    runs=$((runs + 1)) spent=$((spent + micros))
    read -r result states < <("$read_output" <output)
    [[ $result == verified || $result == violation || $result == ran ]] || { tail -n 20 output >&2; break; }
  done
  printf '%s\t%s\t%d.%03d\t%s\t%s' "$result" "$states" $((best / 1000000)) $((best / 1000 % 1000)) "$peak" "$runs"
}

machine() {
  local processor memory
  processor=$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)
  memory=$(awk '/^MemTotal/ { printf "%.0f", $2 / 1048576 }' /proc/meminfo)
  echo "Measured on $(date -u +%F): $processor, $(nproc) cores, $memory GiB, time-out $TIMEOUT s"
}
