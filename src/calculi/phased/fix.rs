//! `--fix`: inserts the operations that the type checker misses into the text, keeping the rest.

use super::code::{Code, NodeId, Op};
use super::complaint::{Complaint, Mend};
use super::term::Verb;
use std::collections::BTreeMap;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    Before,
    After,
    DropAtOnce,
}

/// `text` with as many mends as do not overlap. `None` if there is nothing to mend.
pub fn mend(code: &Code, text: &str, complaints: &[Complaint]) -> Option<String> {
    let mut edits: BTreeMap<(NodeId, Edit), Vec<String>> = BTreeMap::new();
    for mend in complaints.iter().filter_map(|complaint| complaint.mend) {
        let operation = |verb, binder: NodeId| format!("{} {}", code.dialect.keyword(verb), code[binder].name);
        let (key, operation) = match mend {
            Mend::ArriveBefore { node, binder } => ((node, Edit::Before), operation(Verb::Arrive, binder)),
            Mend::Append { node, verb, binder } => ((tail(code, node, binder), Edit::After), operation(verb, binder)),
            Mend::DropAtOnce { site } => ((site, Edit::DropAtOnce), String::new()),
        };
        let operations = edits.entry(key).or_default();
        if !operations.contains(&operation) {
            operations.push(operation);
        }
    }
    let mut replacements: Vec<_> = edits
        .iter()
        .map(|(&(node, edit), operations)| replacement(code, text, node, edit, &operations.join("; ")))
        .collect();
    replacements.sort_by_key(|(range, _)| (range.end, std::cmp::Reverse(range.start)));

    let (mut mended, mut copied) = (String::new(), None);
    for (range, new_text) in replacements {
        if copied.is_none_or(|copied| range.start > copied) {
            mended += &text[copied.unwrap_or(0)..range.start];
            mended += &new_text;
            copied = Some(range.end);
        }
    }
    copied.map(|copied| mended + &text[copied..])
}

/// The last part of `node` in which the variable of `binder` is not hidden.
fn tail(code: &Code, mut node: NodeId, binder: NodeId) -> NodeId {
    loop {
        let mut children = code[node].op.children();
        node = match code[node].op {
            // Of `body; drop c` that is the body, and `resume c; next` has no part with a text.
            Op::Sequence(_) if code[node].is_implied => match children.find(|&child| !is_bare(code, child)) {
                Some(body) => body,
                None => return node,
            },
            Op::Sequence(_) => children.end - 1,
            Op::Let { body, .. } if code[node].name != code[binder].name => body,
            _ => return node,
        };
    }
}

fn is_bare(code: &Code, node: NodeId) -> bool {
    code[node].is_implied && code[node].op.children().is_empty()
}

fn replacement(code: &Code, text: &str, node: NodeId, edit: Edit, operations: &str) -> (Range<usize>, String) {
    let place = code[node].place;
    let range = place.span.start as usize..place.span.end as usize;
    let old = &text[range.clone()];
    let is_missing_else = code[node].is_implied && matches!(code[node].op, Op::Value(_));
    let sequence = match edit {
        Edit::DropAtOnce => return (range, format!("(let unused = {old} in drop unused)")),
        Edit::After if is_missing_else => {
            // The `else` would go to an `if` or a `let` at the end of the first branch.
            let then = code[node - 1].place.span;
            let (start, end) = (then.start as usize, then.end as usize);
            let is_closed = end < range.end || code[node - 1].op.children().is_empty();
            let branch = if is_closed { text[start..range.end].into() } else { format!("({})", &text[start..end]) };
            return (start..range.end, format!("{branch} else ({operations})"));
        }
        Edit::Before => format!("{operations}; {old}"),
        Edit::After if place.ends_in_let => format!("({old}); {operations}"),
        Edit::After => format!("{old}; {operations}"),
    };
    (range, if place.takes_sequence { sequence } else { format!("({sequence})") })
}
