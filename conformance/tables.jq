# Each table is made from a list of {group, path, report}. A group is a release or a repository.

def by_path: [split("\n")[1:][] | select(. != "") | split("\t") | {key: .[0], value: .}] | from_entries;

def verdict: if .report == null or .report.stopped.reason == "internal-error" then "crash" else .report.verdict end;

def kinds: [.report.violations[]?.kind] | unique;

def placed: (if .file then "\(.file | split("/") | last):\(.line): " else "" end) + .message;

def reason:
  [(.report.violations[0] // empty | "\(.kind): \(.message)"), (.report.errors[0], .report.stopped | values | placed)]
  | first // "";

def meets($expected):
  if $expected == "ok" then verdict == "verified"
  elif $expected == "static-error" then verdict == "invalid"
  elif $expected == "deadlock" then kinds == ["deadlock"]
  else kinds == ["exit-code"]
  end;

def yes_or_no: if . then "yes" else "no" end;

# A note is filed under a path or a file's name, with a release before it if it holds only there.
def note($notes): (.path | split("/") | last) as $name | ($notes["\(.group) \($name)"] // $notes[.path] // $notes[$name])[1] // "";

def table($header; row; $notes):
  ($notes | by_path) as $notes
  | ["path"] + $header + ["reason", "note"], (.[] | [.path] + row + [reason, note($notes)])
  | @tsv;

def suite_table($given):
  $given as {$suite, $notes}
  | ($suite | by_path) as $rows
  | table(["as expected", "expected", "verdict", "states"];
      $rows[.path][2] as $expected | [(meets($expected) | yes_or_no), $expected, verdict, .report.states]; $notes);

# A syntax error in an imported file does not count against the importer.
def parse_table($given):
  map(select(.path as $path
    | verdict == "crash" or any(.report.errors[]; .file == $path and (.message | startswith("syntax error")))))
  | table(["must not compile"]; [.path | contains("MustFailCompile") | yes_or_no]; $given.notes);

def constructs_table($given): table(["verdict", "states"]; [verdict, .report.states]; $given.notes);

def samples_table($given): constructs_table($given);

def read_as: first(.report.assumptions[]? | capture("^the program is X10 (?<release>[0-9.]+)").release) // "";

def programs_table($given): table(["verdict", "states", "read as"]; [verdict, .report.states, read_as]; $given.notes);

def release_samples_table($given): table(["verdict", "release", "read as"]; [verdict, .group, read_as]; $given.notes);

def release_constructs_table($given): map(select(verdict != "verified")) | release_samples_table($given);

def share($part; $whole): "\($part * 1000 / $whole | floor / 10)%";

def count(condition): map(select(condition)) | length;

def counts_by_release($notes):
  ($notes | by_path) as $notes
  | def is_real: verdict == "violation" and (note($notes) | startswith("Real:"));
  ["Release", "Programs", "Verified", "Real faults", "Other violations", "Unsupported", "Inconclusive", "Invalid", "Share"],
  (group_by(.group)[]
    | [.[0].group, length, count(verdict == "verified"), count(is_real), count(verdict == "violation" and (is_real | not)),
      count(verdict == "unsupported"), count(verdict == "inconclusive" or verdict == "crash"), count(verdict == "invalid"),
      share(count(verdict == "verified" or is_real); length)])
  | @tsv;

def library_table($given):
  ("^(" + ($given.exclusions | by_path | keys | join("|")) + ")") as $excluded
  | ["Release", "Public members", "Modelled", "Share", "Of those that need no native code or failing places", "Modelled", "Share"],
  (group_by(.group)[]
    | map(select((.native or (.member | test($excluded))) | not)) as $plain
    | [.[0].group] + ([., $plain] | map([length, count(.modelled), share(count(.modelled); length)]) | add))
  | @tsv;

def jsr166_table($given): constructs_table($given);

def npb_table($given): table(["verdict", "states", "seconds"]; [verdict, .report.states, .seconds]; $given.notes);

def failing_line: .report.violations[0].marks[0].line;

# $bug is a row of sctbench.tsv. A program that sees its deadlock coming throws instead.
def finds($bug):
  $bug as [$path, $kind, $lines]
  | (failing_line | tostring | IN($lines | split(" ")[])) as $is_there
  | if $kind == "deadlock" then kinds == [$kind] or (kinds == ["uncaught-exception"] and $is_there)
    else kinds == [$kind] and $is_there
    end;

def sctbench_table($given):
  ($given.bugs | by_path) as $bugs
  | table(["known bug found", "race found first", "line", "states", "seconds"];
      [(finds($bugs[.path]) | yes_or_no), (.after_race | yes_or_no), failing_line, .report.states, .seconds]; $given.notes);
