# Makes the tables of java-bench.md from java.sh's rows: program, N, tool, result, states, seconds, peak KiB, runs.

{
  result[$1, $2, $3] = $4
  states[$1, $2, $3] = $5
  seconds[$1, $2, $3] = $6
  rows[$3, ++count[$3]] = $1 SUBSEP $2
}

function time_of(run) {
  return !(run in result) ? "not run" : result[run] == "verified" ? seconds[run] : result[run]
}

# The columns for two runs, their ratio and whether that is within the target.
function compared(base, other, target,   both, ratio) {
  both = (base in result) && (other in result) && result[base] == "verified" && result[other] == "verified"
  ratio = both ? seconds[other] / seconds[base] : 0
  return sprintf("%s | %s | %s | %s", time_of(base), time_of(other), both ? sprintf("%.2f", ratio) : "",
    both && ratio <= target ? "yes" : "no")
}

function outcome(run) {
  return run in result ? result[run] " | " states[run] " | " seconds[run] : "not run | | "
}

END {
  print "## Java beside X10\n\nSeconds to verify the same work.\n"
  print "| Program | N | X10 | Java | Ratio | At most 2 |\n|---|--:|--:|--:|--:|---|"
  for (i = 1; i <= count["X10"]; i++) {
    split(row = rows["X10", i], key, SUBSEP)
    printf "| %s | %s | %s |\n", key[1], key[2], compared(row SUBSEP "X10", row SUBSEP "Java", 2)
  }

  print "\n## A thousand threads beside two\n\nSeconds to verify a stencil. From the source, they include `javac`.\n"
  print "| Program | From | 2 threads | 1,000 threads | Ratio | At most 3 |\n|---|---|--:|--:|--:|---|"
  split("source classes", inputs, " ")
  for (j = 1; j in inputs; j++) {
    for (i = 1; i <= count[inputs[j]]; i++) {
      split(row = rows[inputs[j], i], key, SUBSEP)
      if (key[2] != 2) continue
      printf "| %s | %s | %s |\n", key[1], inputs[j], compared(row SUBSEP inputs[j], key[1] SUBSEP 1000 SUBSEP inputs[j], 3)
    }
  }

  print "\n## Beside Java PathFinder\n"
  print "| Program | N | x10mc | States | Seconds | PathFinder | States | Seconds |\n|---|--:|---|--:|--:|---|--:|--:|"
  for (i = 1; i <= count["x10mc"]; i++) {
    split(row = rows["x10mc", i], key, SUBSEP)
    printf "| %s | %s | %s | %s |\n", key[1], key[2], outcome(row SUBSEP "x10mc"), outcome(row SUBSEP "Java PathFinder")
  }
}
