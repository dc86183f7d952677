//! Every small program over the core of the statements.

use super::sketch::{Head, Node, Scope};
use std::ops::ControlFlow;

/// Visits the blocks of exactly `size` statements, nested ones included.
pub fn blocks(size: usize, scope: &Scope, visit: &mut dyn FnMut(Vec<Node>) -> ControlFlow<()>) -> ControlFlow<()> {
    if size == 0 {
        return visit(Vec::new());
    }
    for head in heads(scope) {
        let mut after = scope.clone();
        after.pass(&head);
        // An empty body shows nothing that leaving out the statement would not, unless it takes clocks.
        let least = usize::from(head.has_body() && !matches!(&head, Head::Async(names) if !names.is_empty()));
        for inner in least..if head.has_body() { size } else { 1 } {
            blocks(inner, &scope.inside(&head), &mut |body| {
                blocks(size - 1 - inner, &after, &mut |mut rest| {
                    rest.insert(0, head.clone().around(body.clone()));
                    visit(rest)
                })
            })?;
        }
    }
    ControlFlow::Continue(())
}

fn heads(scope: &Scope) -> Vec<Head> {
    use Head::*;
    let names = &scope.names;
    let mut heads = vec![Make(names.len()), AdvanceAll, Throw, Async(Vec::new()), ClockedAsync, Finish, ClockedFinish];
    heads.extend([Atomic, Catch, Method]);
    for (index, &name) in names.iter().enumerate() {
        heads.extend([Resume(name), Advance(name), Drop(name), Async(vec![name])]);
        heads.extend(names[..=index].iter().map(|&earlier| Async(vec![earlier, name])));
    }
    heads.retain(|head| scope.allows(head));
    heads
}
