# The tables of bench.md, from the measurements of each family: first the comparisons, then every run.

/^#/ { circumstances = substr($0, 3); next }
$1 == "family" { next }

{
  if ($1 != family) {
    family = $1
    runs = runs "\n## " family "\n\n" circumstances "\n\n"
    runs = runs "| Tool | N | Result | States | Seconds | Peak MiB | Bytes a state | Runs |\n|---|--:|---|--:|--:|--:|--:|--:|\n"
  }
  key = $1 " " $2 " " $3
  result[key] = $4
  if ($4 == "ran" || $4 == ($3 ~ /bug/ ? "violation" : "verified")) {
    states[key] = $5; seconds[key] = $6; bytes[key] = $7 * 1024
    if ($1 == "mix" && $2 == 5 && $3 !~ /^x10mc/ && (!fastest || $6 < seconds[fastest])) { fastest = key; fastest_name = $3 }
  }
  runs = runs sprintf("| %s | %s | %s | %s | %s | %s | %s | %s |\n", $3, grouped($2), $4, grouped($5),
    ($4 == "time-out" ? "> " : "") $6, $7 ? sprintf("%.0f", $7 / 1024) : "",
    $5 >= 1000000 ? sprintf("%.1f", $7 * 1024 / $5) : "", $8)
}

END {
  print "## Comparisons\n\n| Measure | Measured |\n|---|--:|"
  ratio("mix N=4: states, as a share of the 1,869,203 that exist", states, "mix 4 x10mc", "", 1869203)
  ratio("mix N=4: time, as a share of SPIN's base verifier's", seconds, "mix 4 x10mc", "mix 4 SPIN")
  ratio("mix N=4: peak bytes a state", bytes, "mix 4 x10mc", "", 1869203)
  ratio("mix N=5: times as fast as the fastest peer (" fastest_name ")", seconds, fastest, "mix 5 x10mc")
  ratio("mix N=5: peak bytes a state", bytes, "mix 5 x10mc", "", 15649503)
  found("mix", 4, "seeded bug")
  larger("jacobi", 10000, 12); larger("counter", 1000, 18); larger("philosophers", 12, 8); larger("buffer", 10, 7)
  found("buffer", 10, "seeded bug in the total")
  scaling("jacobi, N from 1,000 to 10,000", "jacobi 10000 x10mc", "jacobi 1000 x10mc")
  scaling("jacobi, T from 3 to 30", "jacobi 1000 x10mc, T=30", "jacobi 1000 x10mc")
  scaling("jacobi, T from 30 to 300", "jacobi 1000 x10mc, T=300", "jacobi 1000 x10mc, T=30")
  ratio("heat N=1,024: time, as a share of ThreadSanitizer's for one schedule", seconds, "heat 1024 x10mc", "heat 1024 ThreadSanitizer")
  ratio("heat N=1,024: peak bytes for each element of its two rails", bytes, "heat 1024 x10mc", "", 2 * 1024 * 1024)
  ratio("heat N=1,024: time with a residual and P=16, as a share of that without", seconds, "heat 1024 x10mc, residual, P=16", "heat 1024 x10mc")
  found("heat", 1024, "seeded bug"); found("heat", 1024, "residual, seeded bug")
  ratio("queens N=12: time, as a share of that of `java -Xint`", seconds, "queens 12 x10mc", "queens 12 java -Xint")
  found("queens", 12, "seeded bug")
  one_run("locked", 100000, 1000000); one_run("histogram", 100000, 1000000); one_run("tasks", 100000, 1000000)
  one_run("wavefront", 300, 949)
  ratio("filter N=5: times as fast as SPIN", seconds, "filter 5 SPIN", "filter 5 x10mc")
  ratio("filter N=5: peak bytes a state", bytes, "filter 5 x10mc", "", "filter 5 x10mc" in states ? states["filter 5 x10mc"] : 1)
  found("filter", 5, "seeded bug")
  ratio("treiber N=5: times as fast as SPIN", seconds, "treiber 5 SPIN", "treiber 5 x10mc")
  found("treiber", 5, "seeded bug")
  print runs
}

function grouped(number,    groups) {
  while (length(number) > 3) {
    groups = "," substr(number, length(number) - 2) groups
    number = substr(number, 1, length(number) - 3)
  }
  return number groups
}

function missing(run) { return run in result ? result[run] : "not run" }

# The figure of one run, divided by that of another run or by a constant.
function ratio(measure, figures, run, other, constant,    value) {
  if (!(run in figures) || (!constant && !(other in figures))) {
    printf "| %s | %s |\n", measure, missing(run in figures ? other : run)
    return
  }
  value = figures[run] / (constant ? constant : figures[other])
  printf "| %s | %.3g |\n", measure, value
}

function found(name, n, bug,    run) {
  run = name " " n " x10mc, " bug
  printf "| %s N=%s: %s | %s |\n", name, grouped(n), bug, missing(run)
}

function larger(name, ours, theirs) {
  ratio(name " N=" grouped(ours) ": time, as a share of SPIN's at N=" theirs, seconds,
    name " " ours " x10mc", name " " theirs " SPIN")
  found(name, ours, "seeded bug")
}

function one_run(name, full, tenfold) {
  ratio(name " N=" grouped(full) ": time, as a share of SPIN's on filter N=5", seconds, name " " full " x10mc", "filter 5 SPIN")
  scaling(name ", ten times the work", name " " tenfold " x10mc", name " " full " x10mc")
  scaling(name ", the same in `simulate`", name " " tenfold " x10mc, simulate", name " " full " x10mc, simulate")
  found(name, full, "seeded bug")
}

function scaling(change, large, small) {
  ratio(change ": growth of time", seconds, large, small)
  ratio(change ": growth of memory", bytes, large, small)
}
