# The tables of results/crosscheck/README.md, from a list of {language, part, data}.

def grouped: tostring | gsub("(?<digit>\\d)(?=(\\d{3})+$)"; "\(.digit),");
def row: "| " + (map(if type == "number" then grouped else . end) | join(" | ")) + " |";
def table($heads; rows): ($heads | row), ($heads | map("---") | row), (rows | row), "";
def share: if .well_typed_safe == 0 then "-" else "\(.synchronising * 1000 / .well_typed_safe | round / 10)%" end;
def unless_skipped($skipped; $check): if $skipped | any(. == $check) then "not checked" else . end;
def runs: .[] | select(.part != "without");

"# Cross-check results", "",
"`make results` writes this folder, and [docs/crosscheck.md](../../docs/crosscheck.md) explains it. No count depends",
"on the machine or on the number of threads.", "",

"## Counts", "",
"Programs are distinct within a row. *Wait* is the share of the well-typed, safe ones in which some activity has to",
"wait for another. *Unsound* includes failures of progress; *untypable* counts the other failures of preservation.", "",
table(["Language", "Rules", "Source", "Programs", "Well typed, safe", "Wait", "Ill typed, unsafe", "Ill typed, safe",
    "Unsound", "Untypable", "Outside the fragment", "Inconclusive (well typed)", "States"];
  runs | [.language, .part] as $run | .data.languages[0] | (.not_checked // []) as $skipped | .sources[]
  | $run + [.source, .programs, .well_typed_safe, (share | unless_skipped($skipped; "synchronising")), .ill_typed_unsafe,
    .ill_typed_safe, .well_typed_unsafe, (.preservation_failures | unless_skipped($skipped; "preservation")),
    .outside_fragment, "\(.inconclusive | grouped) (\(.well_typed_inconclusive | grouped))", .states]),
(runs | "    x10mc crosscheck \(.data.command)" + if .data.stopped then "  # cut short: \(.data.stopped.reason)" else "" end), "",

"## Witnesses", "",
table(["Language", "Rules", "Against", "Cause", "Ends in", "Programs", "Size", "Witness"];
  runs | [.language, .part] as $run | ($run | join("/")) as $folder | .data.violations[]
  | $run + [.property, .cause, (.rule // .kind), .programs, .size,
    "[program](\($folder)/\(.name)), [trace](\($folder)/\(.name).svg)"]),

"## Premises", "",
"Each row is `x10mc crosscheck --lang LANGUAGE --without PREMISE --random PROGRAMS --seed 1`, with",
"`models/LANGUAGE` added if fewer random programs showed nothing.", "",
table(["Language", "Without", "Programs", "Unsound", "Untypable", "Unsound in models/", "Smallest witness"];
  .[] | select(.part == "without") | .language as $language | .data[] | (.not_checked // []) as $skipped
  | "\($language)/without/\(.without).\($language)" as $file
  | [$language, "`\(.without)`", (.sources[] | select(.source == "random") | .programs, .well_typed_unsafe,
    (.preservation_failures | unless_skipped($skipped; "preservation"))),
    ((.sources[] | select(.source == "files").well_typed_unsafe) // "not run"),
    if .size then "[\(.rule // .kind), size \(.size)](\($file)), [trace](\($file).dot)" else "none" end]),

"## Rules exercised", "",
"In the runs with the repaired rules: typing rules by uses in programs, reduction rules by transitions.", "",
(.[] | select(.part == "repaired") | .language as $language | .data.languages[0]
  | (.typing_rules, .reduction_rules) | select(length > 0) | "- \($language): " + (map("\(.rule) \(.uses | grouped)") | join("; ")))
