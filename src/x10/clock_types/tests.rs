//! Each rule by example, against the explorer.

use super::X10;
use crate::crosscheck::{Calculus, Crosscheck, Examination, Plan, Summary};
use crate::model::TypeVerdict;
use crate::search::{Budget, Options};
use crate::source::SourceMap;
use crate::x10::compile::{NoOtherFiles, Request, compile};

fn x10(without: Option<&'static str>) -> X10 {
    let compiler = |sources: &mut SourceMap, file| {
        compile(sources, &mut NoOtherFiles, &Request { files: vec![file], ..Request::default() })
    };
    X10::new(without, Box::new(compiler))
}

/// `text` is the body of `main`, and after a `|` the other members of its class.
fn examine(text: &str, without: Option<&'static str>) -> Examination {
    let (main, members) = text.split_once(" | ").unwrap_or((text, ""));
    let class = format!(
        "public class T {{ public static def main(args:Rail[String]):void {{ {main} }}
            static def one():Long = 1; static def go():void {{ Clock.advanceAll(); }} {members} }}"
    );
    let (mut sources, x10) = (SourceMap::default(), x10(without));
    let file = sources.add("T.x10", class);
    let options = Options { threads: Some(1), max_states: Some(10_000), ..Options::default() };
    let examined = x10.parse(&sources, file).and_then(|program| x10.examine(&program, &options));
    examined.unwrap_or_else(|errors| panic!("{errors:?} in {text}"))
}

/// `well-typed`, the first premise broken, or the reason for being outside the fragment.
fn verdict(types: &TypeVerdict) -> &str {
    match types {
        TypeVerdict::WellTyped | TypeVerdict::Untyped => "well-typed",
        TypeVerdict::IllTyped(errors) => errors[0].notes.last().unwrap().split(':').next().unwrap(),
        TypeVerdict::OutsideFragment(reason) => &reason.message,
    }
}

/// Each line of the file has the verdict or a part of it, what the explorer finds, and a program.
#[test]
fn examples_get_their_verdicts() {
    let mut wrong = Vec::new();
    let mut needed = Vec::new();
    for line in include_str!("examples.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let [types, behaviour, text] = line.splitn(3, " :: ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        let examination = examine(text, None);
        let found = match examination.outcome.counterexamples.first() {
            Some(found) => found.finding.kind.name(),
            None if examination.outcome.is_verified() => "safe",
            None => "undecided",
        };
        if !verdict(&examination.types).contains(types) || found != behaviour {
            wrong.push(format!("{} :: {found} for {line}", verdict(&examination.types)));
        }
        let premises = Calculus::vocabulary(&x10(None)).premises;
        let suspects = premises.iter().filter(|&&it| it == types || it == "T-throw.handler" && types.starts_with("T-"));
        needed.extend(suspects.filter(|&&premise| examine(text, Some(premise)).flaw.is_some()));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    for premise in Calculus::vocabulary(&x10(None)).premises {
        assert!(needed.contains(&premise), "no example shows that {premise} is needed");
    }
}

#[test]
fn an_error_on_an_exceptional_path_points_at_what_throws() {
    let text =
        "finish { val c = Clock.make(); async clocked(c) go(); val q = 1 / one(); val r = 1 / (q - 1); c.drop(); }";
    let TypeVerdict::IllTyped(errors) = examine(text, None).types else { panic!("it can deadlock") };
    let labels: Vec<_> = errors[0].labels.iter().map(|(_, text)| text.as_str()).collect();
    let expected =
        ["", "the clock is made here", "this child may wait for the clock", "if this throws, the clock is still held"];
    assert_eq!((errors.len(), &labels[..]), (1, &expected[..]));
}

#[test]
fn work_is_bounded() {
    let makes = (0..40).map(|index| format!("val c{index} = Clock.make();"));
    let drops = (0..40).map(|index| format!("if (one() > {index}) c{index}.drop();"));
    assert_eq!(verdict(&examine(&makes.chain(drops).collect::<String>(), None).types), super::TOO_MUCH_WORK);
}

fn campaign(without: Option<&'static str>, enumerate: usize, random: u64) -> Summary {
    let limits = Options { max_states: Some(100_000), ..Options::default() };
    let plan = Plan {
        sources: &SourceMap::default(),
        files: &[],
        enumerate: Some(enumerate),
        random: Some(random),
        seed: 1,
        limits: &limits,
        budget: &Budget::new(&limits),
        progress: &|| {},
    };
    x10(without).run(&plan).unwrap()
}

#[test]
fn generated_programs_show_no_unsoundness() {
    let summary = campaign(None, 2, 300);
    let (_, random) = summary.counts[1];
    assert!(summary.counts.iter().all(|(_, it)| it.well_typed_unsafe + it.inconclusive == 0), "{summary:?}");
    assert!(random.well_typed_safe > 200 && random.ill_typed_unsafe > 5, "{random:?}");
    assert!(summary.vocabulary.typing_rules.iter().all(|rule| summary.rules.get(rule) > 0), "{:?}", summary.rules);
}

#[test]
fn a_dropped_premise_is_found_and_shrunk() {
    let summary = campaign(Some("T-drop.held"), 3, 1);
    let [witness] = &summary.witnesses[..] else { panic!("{summary:?}") };
    assert_eq!((witness.size, witness.flaw.cause.as_str()), (3, "clock-error"), "{}", witness.text);
}
