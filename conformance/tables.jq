# Each table is made from a list of {path, report}.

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

def table($header; row; $notes):
  ($notes | by_path) as $notes
  | ["path"] + $header + ["reason", "note"], (.[] | [.path] + row + [reason, $notes[.path][1] // ""])
  | @tsv;

def suite_table($suite; $notes):
  ($suite | by_path) as $rows
  | table(["as expected", "expected", "verdict", "states"];
      $rows[.path][2] as $expected | [(meets($expected) | yes_or_no), $expected, verdict, .report.states]; $notes);

# A syntax error in an imported file does not count against the importer.
def parse_table($suite; $notes):
  map(select(.path as $path
    | verdict == "crash" or any(.report.errors[]; .file == $path and (.message | startswith("syntax error")))))
  | table(["must not compile"]; [.path | contains("MustFailCompile") | yes_or_no]; $notes);

def constructs_table($suite; $notes): table(["verdict", "states"]; [verdict, .report.states]; $notes);

def samples_table($suite; $notes): constructs_table($suite; $notes);
