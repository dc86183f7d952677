//! Random programs that follow the typing rules.

use super::sketch::{Head, Name, Node, Scope};
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::IndexedRandom;

const MOST_HELD: usize = 3;
const DEEPEST: usize = 4;

pub fn well_typed(random: &mut Random) -> Vec<Node> {
    let statements = random.random_range(6..=22);
    let mut generator = Generator { random, statements, names: 0 };
    let mut context = Context::default();
    let mut main = Vec::new();
    for _ in 0..generator.random.random_range(0..=2) {
        main.push(generator.make(&mut context));
    }
    main.extend(generator.block(context));
    main
}

/// A clock that the activity holds.
#[derive(Clone)]
struct Held {
    /// None for the clock of a `clocked finish`.
    names: Vec<Name>,
    is_implicit: bool,
    /// Giving it to a child breaks no premise of the innermost finish.
    may_give: bool,
    /// No later statement relies on it.
    may_drop: bool,
}

#[derive(Clone, Default)]
struct Context {
    scope: Scope,
    held: Vec<Held>,
    /// A clock made here must be dropped by the end of the block.
    is_nested: bool,
    depth: usize,
}

impl Context {
    /// For a body that the same activity runs, and that leaves its clocks as they are.
    fn inside(&self, head: &Head) -> Context {
        let held = self.held.iter().map(|clock| Held { may_drop: false, ..clock.clone() }).collect();
        Context { scope: self.scope.inside(head), held, is_nested: true, depth: self.depth + 1 }
    }
}

struct Generator<'a> {
    random: &'a mut Random,
    /// How many more may be written.
    statements: usize,
    names: usize,
}

impl Generator<'_> {
    fn block(&mut self, mut context: Context) -> Vec<Node> {
        let mut block = Vec::new();
        while self.statements > 0 && (block.len() < 2 || context.depth == 0 || self.random.random_bool(0.55)) {
            self.statements -= 1;
            if context.held.len() < MOST_HELD && self.random.random_ratio(1, 3 + 8 * context.held.len() as u32) {
                block.push(self.make(&mut context));
                if context.is_nested {
                    let guard = Head::FinallyDrop(self.names);
                    block.push(guard.clone().around(self.block(context.inside(&guard))));
                    context.held.pop();
                }
            } else {
                block.extend(self.statement(&mut context));
            }
        }
        block
    }

    fn declare(&mut self, context: &mut Context) -> Name {
        self.names += 1;
        context.scope.names.push(self.names);
        self.names
    }

    fn make(&mut self, context: &mut Context) -> Node {
        let name = self.declare(context);
        context.held.push(Held { names: vec![name], is_implicit: false, may_give: true, may_drop: true });
        if self.random.random_bool(0.85) { Head::Make(name) } else { Head::Fetch(name) }.alone()
    }

    /// Nothing if the statement that was drawn does not suit the context.
    fn statement(&mut self, context: &mut Context) -> Option<Node> {
        let may_nest = context.depth < DEEPEST;
        let head = match self.random.random_range(0..100) {
            0..28 if may_nest && !context.held.is_empty() => return self.child(context),
            0..10 if may_nest => return Some(self.finish(context, Head::ClockedFinish)),
            28..32 if may_nest => return Some(self.finish(context, Head::ClockedFinish)),
            32..40 if may_nest => return Some(self.finish(context, Head::Finish)),
            40..56 if may_nest => return self.compound(context),
            56..74 => return self.operation(context),
            74..79 => [Head::Throw, Head::Fail, Head::Return, Head::Break].choose(self.random)?.clone(),
            79..81 => Head::ResumeAll,
            _ => Head::AdvanceAll,
        };
        Some(head.alone())
    }

    fn operation(&mut self, context: &mut Context) -> Option<Node> {
        let position = self.random.random_range(0..context.held.len().max(1));
        let name = *context.held.get(position)?.names.choose(self.random)?;
        let head = match self.random.random_range(0..10) {
            0..3 if context.held[position].may_drop => {
                context.held.remove(position);
                Head::Drop(name)
            }
            0..7 if context.held.len() == 1 => Head::Advance(name),
            7 => Head::Phase(name),
            8 | 9 => {
                let alias = self.declare(context);
                context.held[position].names.push(alias);
                if self.random.random() { Head::Alias(name, alias) } else { Head::Relay(name, alias) }
            }
            _ => Head::Resume(name),
        };
        Some(head.alone())
    }

    fn child(&mut self, context: &Context) -> Option<Node> {
        let mut held: Vec<_> = context.held.iter().filter(|clock| clock.may_give).cloned().collect();
        let has_implicit = context.scope.allows(&Head::ClockedAsync) && held.iter().any(|clock| clock.is_implicit);
        let head = if has_implicit && self.random.random_bool(0.7) {
            held.retain(|clock| clock.is_implicit);
            Head::ClockedAsync
        } else {
            held.retain(|clock| !clock.names.is_empty() && self.random.random_bool(0.85));
            Head::Async(held.iter().map(|clock| clock.names.choose(self.random).copied()).collect::<Option<_>>()?)
        };
        held.iter_mut().for_each(|clock| clock.may_drop = true);
        let inside = Context { held, is_nested: false, ..context.inside(&head) };
        Some(head.around(self.block(inside)))
    }

    /// Either the children get no clock from outside, or the activity drops them all before it waits.
    fn finish(&mut self, context: &mut Context, head: Head) -> Node {
        let mut inside = context.inside(&head);
        let may_drop_all = context.held.iter().all(|clock| clock.may_drop && !clock.names.is_empty());
        let is_open = may_drop_all && self.random.random_bool(0.6);
        inside.held.iter_mut().for_each(|clock| clock.may_give = is_open);
        if head == Head::ClockedFinish {
            inside.held.iter_mut().for_each(|clock| clock.is_implicit = false);
            inside.held.push(Held { names: Vec::new(), is_implicit: true, may_give: true, may_drop: false });
        }
        let mut body = self.block(inside);
        if is_open {
            for clock in context.held.drain(..) {
                body = vec![Head::FinallyDrop(clock.names[0]).around(body)];
            }
        }
        head.around(body)
    }

    fn compound(&mut self, context: &Context) -> Option<Node> {
        use Head::*;
        let mut heads = vec![At, If(true), If(false), Twice, Catch, Closure, Method, Recursion, Override];
        heads.extend(context.scope.names.choose(self.random).map(|&name| IfRegistered(name)));
        let head = heads.choose(self.random)?.clone();
        let inside = context.inside(&head);
        Some(head.around(self.block(inside)))
    }
}
