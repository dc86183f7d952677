//! Recognises the syntax of X10 2.0 and earlier, in order to refuse it by name.

use super::ast::{IntegerSuffix, Literal};
use super::lexer::{TokenKind, tokenize};
use crate::source::{FileId, Span};
use crate::x10::release::Release;

/// The first form in a file that only X10 2.0 or an earlier release had, and its name.
pub fn obsolete_form(file: FileId, text: &str) -> Option<(Span, &'static str)> {
    let tokens = tokenize(file, text, Release::OLDEST).ok()?;
    let is_new = |kind: &TokenKind| matches!(kind, TokenKind::Literal(it) if matches!(**it, Literal::Integer { suffix: IntegerSuffix::Int, .. }));
    if tokens.iter().any(|token| is_new(&token.kind)) {
        return None;
    }
    let word = |at: usize| tokens.get(at).map_or("", |token| &text[token.span.start as usize..token.span.end as usize]);
    let is_name = |at: usize| tokens.get(at).is_some_and(|token| token.kind == TokenKind::Identifier);
    let after = |at: usize| tokens.get(at).map_or(at, |token| token.last + 1);
    let declares = |at: usize| {
        matches!(word(at), "def" | "val" | "var" | "class" | "operator" | "public" | "private" | "protected" | "static")
            || matches!(word(at), "final" | "abstract" | "native" | "property" | "safe" | "global")
    };
    let starts_statement =
        |at: usize| is_name(at) || matches!(word(at), "{" | "for" | "finish" | "atomic" | "if" | "clocked");
    let form = |at: usize| {
        let (next, starts) = (word(at + 1), at == 0 || matches!(word(at - 1), ";" | "{" | "}" | ")" | "finish"));
        Some(match word(at) {
            "const" if is_name(at + 1) => "`const`",
            "global" if declares(at + 1) || (is_name(at + 1) && word(at + 2) == ":") => "`global`",
            "safe" | "nonblocking" | "sequential" | "incomplete" | "extern" | "shared" | "proto"
                if declares(at + 1) =>
            {
                "a modifier such as `safe`"
            }
            "proto" if is_name(at + 1) => "`proto`",
            "value" if next == "class" || (is_name(at + 1) && at > 0 && declares(at - 1)) => "a value class",
            "nullable" if next == "<" || is_name(at + 1) => "`nullable`",
            "foreach" if next == "(" && (at + 1..after(at + 1)).any(|it| matches!(word(it), "in" | ":")) => "`foreach`",
            "await" if starts && (is_name(at + 1) || next == "!") => "`await`",
            "future" if is_name(at + 1) || next.starts_with(char::is_numeric) => "`future`",
            "future" if next == "{" || (next == "(" && starts_statement(after(at + 1))) => "`future`",
            "async" if next == "(" && starts_statement(after(at + 1)) => "`async` with a place",
            "for" | "ateach" if next == "(" && has_round_components(at + 2, &word, &after) => {
                "`(i)` for the parts of a point"
            }
            "!" if at > 0 && (is_name(at - 1) || matches!(word(at - 1), "]" | ")" | "}")) && ends_type(next) => {
                "a type with `!`"
            }
            "main" if at > 0 && word(at - 1) == "void" && matches!((word(at + 2), word(at + 3)), ("String", "[")) => {
                "the declarations of Java"
            }
            _ => return None,
        })
    };
    let is_x10 = (0..tokens.len())
        .any(|at| matches!(word(at), "def" | "x10" | "finish" | "async" | "point" | "region" | "dist" | "x10Test"));
    (0..tokens.len()).filter(|_| is_x10).find_map(|at| Some((tokens[at].span, form(at)?)))
}

fn ends_type(next: &str) -> bool {
    matches!(next, ")" | "," | ";" | "=" | "]" | "{" | "=>")
}

/// Whether `(i) in` or `p(i):Point in` starts at `at`.
fn has_round_components<'t>(mut at: usize, word: &impl Fn(usize) -> &'t str, after: &impl Fn(usize) -> usize) -> bool {
    at += usize::from(matches!(word(at), "val" | "var"));
    at += usize::from(word(at) != "(");
    word(at) == "(" && matches!(word(after(at)), "in" | ":")
}
