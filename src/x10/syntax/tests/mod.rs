//! The parser's tests. The cases are in the text files beside this one.

use proptest::prelude::*;

use super::ast::{ExprKind, IntegerSuffix, Literal, StmtKind, Unit};
use super::{MAX_DEPTH, lexer, parse};
use crate::source::{Diagnostic, FileId, Span};
use crate::x10::release::Release;

const ACCEPTED: &str = include_str!("accepted.txt");

fn cases(file: &str) -> impl Iterator<Item = &str> {
    file.lines().filter(|line| !line.is_empty() && !line.starts_with("//"))
}

fn parsed(text: &str) -> Unit {
    parse(FileId(0), text).unwrap_or_else(|error| panic!("{text}\n{error:?}"))
}

fn rejected(text: &str) -> Diagnostic {
    parse(FileId(0), text).expect_err(text)
}

fn source(text: &str, span: Span) -> &str {
    &text[span.start as usize..span.end as usize]
}

/// The tree without its spans.
fn shape(text: &str) -> String {
    let unit = parsed(text);
    let tree = format!("{:?}", (unit.members, unit.statements));
    tree.split("Span {")
        .enumerate()
        .map(|(index, part)| if index == 0 { part } else { part.split_once('}').unwrap().1 })
        .collect()
}

#[test]
fn accepts_every_form() {
    for case in cases(ACCEPTED) {
        assert_ne!(parsed(case), Unit::default(), "{case}");
    }
}

#[test]
fn reads_ambiguous_text_as_x10_does() {
    for case in cases(include_str!("equivalent.txt")) {
        let (text, meaning) = case.split_once(" === ").unwrap();
        assert_eq!(shape(text), shape(meaning), "{case}");
    }
}

#[test]
fn says_what_is_wrong_and_where() {
    for case in cases(include_str!("rejected.txt")) {
        let (marked, message) = case.split_once(" === ").unwrap();
        let marked = marked.replace('¶', "\n");
        let text = marked.replace(['«', '»'], "");
        let error = rejected(&text);
        let span = error.labels[0].0;
        let found = format!("{}«{}»{}", &text[..span.start as usize], source(&text, span), &text[span.end as usize..]);
        assert_eq!((found, error.message), (marked, format!("syntax error: {message}")));
    }
}

#[test]
fn literals_have_their_values() {
    let integer = |value, suffix| Literal::Integer { value, suffix };
    for (text, expected) in [
        ("1_000", integer(1000, IntegerSuffix::None)),
        ("-9223372036854775808", integer(i64::MIN.into(), IntegerSuffix::None)),
        ("017L", integer(15, IntegerSuffix::Long)),
        ("0xFFy", integer(255, IntegerSuffix::Byte)),
        ("0b101un", integer(5, IntegerSuffix::UInt)),
        ("7u", integer(7, IntegerSuffix::Unsigned)),
        ("1.", Literal::Double(1.0)),
        ("1.e2", Literal::Double(100.0)),
        ("-.5e-1d", Literal::Double(-0.05)),
        ("09f", Literal::Float(9.0)),
        (r"'\u00e9'", Literal::Char(0xe9)),
        (r#""\101\0\777😀""#, Literal::String("A\0?7😀".encode_utf16().collect())),
    ] {
        let StmtKind::Expr(expr) = parsed(&format!("{text};")).statements.remove(0).kind else { panic!("{text}") };
        assert_eq!(expr.kind, ExprKind::Literal(expected), "{text}");
    }
}

#[test]
fn a_head_stops_before_the_body() {
    for head in
        ["finish", "clocked async", "async clocked(c, d)", "when (a > b)", "at (p)", "ateach (p in d) clocked(c)"]
    {
        let text = format!("{head} {{ f(); }}");
        assert_eq!(source(&text, parsed(&text).statements[0].head), head);
    }
}

#[test]
fn notes_the_signs_of_a_dialect() {
    let signs = |text| (parsed(text).old_syntax.is_some(), parsed(text).new_syntax.is_some());
    assert_eq!(signs("next;"), (true, false));
    assert_eq!(signs("def f() = { 1 }"), (true, false));
    assert_eq!(signs("val next = 1n;"), (false, true));
    assert_eq!(signs("c.next(1L);"), (false, false));
}

#[test]
fn a_block_may_end_in_its_value() {
    for (body, statements, has_result) in [
        ("{ f(); }", 1, false),
        ("{ if (a) { f(); } b }", 1, true),
        ("{ f(a) { g(); } }", 1, false),
        ("{ val a = 1; () => { a } }", 1, true),
        ("{ at (p) { f(); } new A() { } }", 1, true),
        ("{ at (p) { f(); 1 } }", 0, true),
    ] {
        let StmtKind::Expr(expr) = parsed(&format!("() => {body};")).statements.remove(0).kind else {
            panic!("{body}")
        };
        let ExprKind::Closure(closure) = expr.kind else { panic!("{body}") };
        assert_eq!((closure.body.statements.len(), closure.body.result.is_some()), (statements, has_result), "{body}");
    }
}

#[test]
fn only_a_constructor_starts_by_calling_another() {
    assert!(shape("class A { def this() { this(1); } }").contains("ConstructorCall"));
    assert!(!shape("class A { def this() { } def f() { this(1); } }").contains("ConstructorCall"));
}

#[test]
fn depth_is_limited_in_every_direction() {
    for (before, open, middle, close, after) in [
        ("", "(", "1", ")", ";"),
        ("", "{", "", "}", ""),
        ("", "", "1", "+1", ";"),
        ("", "", "a", ".b", ";"),
        ("", "", "a", "()", ";"),
        ("", "", "a", " as T", ";"),
        ("", "! ", "a", "", ";"),
        ("", "a=", "a", "", ";"),
        ("", "a?b:", "c", "", ";"),
        ("", "()=>", "1", "", ";"),
        ("", "if (a) f(); else ", ";", "", ""),
        ("", "class A {", "", "}", ""),
        ("val a:", "R[", "T", "]", ";"),
        ("val a:", "()=>", "T", "", ";"),
        ("", "@A(", "1", ")1", ";"),
    ] {
        let text = |depth| format!("{before}{}{middle}{}{after}", open.repeat(depth), close.repeat(depth));
        parsed(&text(MAX_DEPTH / 2 - 2));
        assert!(rejected(&text(20 * MAX_DEPTH)).message.contains("levels deep"), "{open}{close}");
    }
    let chains = format!("{}1{};", "(".repeat(100), format!("{})", "+1".repeat(100)).repeat(100));
    assert!(rejected(&chains).message.contains("levels deep"));
}

#[test]
fn the_variables_of_a_declaration_share_its_annotations() {
    let text = format!("{}{}", "@A(() => { ".repeat(100), "}) val a = 1, b = 1; ".repeat(100));
    let StmtKind::Locals(locals) = parsed(&text).statements.remove(0).kind else { panic!() };
    assert_eq!(locals[1].formal.annotations.len(), 1);
}

fn tokens(text: &str) -> Vec<&str> {
    lexer::tokenize(FileId(0), text, Release::NEWEST).unwrap().iter().map(|token| source(text, token.span)).collect()
}

fn parses_or_points_into(text: &str) -> bool {
    parse(FileId(0), text).err().is_none_or(|error| {
        !error.labels.is_empty()
            && error.labels.iter().all(|(span, _)| text.get(span.start as usize..span.end as usize).is_some())
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn survives_any_text(text in r#"[ -~\n\x00é😀]{0,30}|[0-9a-fxulnyE._'"`\\é+-]{0,12}"#) {
        prop_assert!(parses_or_points_into(&text));
    }

    #[test]
    fn survives_damaged_programs(
        case in prop::sample::select(cases(ACCEPTED).collect::<Vec<_>>()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(tokens(ACCEPTED)), 0..3), 1..4),
    ) {
        let mut words = tokens(case);
        for (place, word, edit) in edits {
            let place = place.index(words.len());
            match edit {
                0 => words[place] = "",
                1 => words[place] = word,
                _ => words.insert(place, word),
            }
        }
        prop_assert!(parses_or_points_into(&words.join(" ")));
    }
}
