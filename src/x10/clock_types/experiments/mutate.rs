//! Near misses, and simpler variants for shrinking.

use super::sketch::{Head, Node, Scope, size};
use crate::crosscheck::Random;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// One mistake, or sometimes two: a stuck clock only shows if its exception is caught.
pub fn near_miss(main: &[Node], random: &mut Random) -> Vec<Node> {
    let mut main = main.to_vec();
    for _ in 0..random.random_range(1..=2) {
        let target = random.random_range(0..size(&main).max(1));
        at_statement(&mut main, Scope::default(), target, &mut |block, index, scope| {
            make_mistake(block, index, scope, random);
        });
    }
    main
}

type Edit<'a> = dyn FnMut(&mut Vec<Node>, usize, &Scope) + 'a;

/// Edits the statement that is number `target` in the order of the text.
fn at_statement(block: &mut Vec<Node>, mut scope: Scope, mut target: usize, edit: &mut Edit) {
    for index in 0..block.len() {
        let Node { head, body } = &mut block[index];
        match target.checked_sub(1) {
            None => return edit(block, index, &scope),
            Some(inner) if inner < size(body) => return at_statement(body, scope.inside(head), inner, edit),
            Some(inner) => target = inner - size(body),
        }
        scope.pass(head);
    }
}

fn unwrap(block: &mut Vec<Node>, index: usize) {
    let body = block.remove(index).body;
    block.splice(index..index, body);
}

fn make_mistake(block: &mut Vec<Node>, index: usize, scope: &Scope, random: &mut Random) {
    use Head::*;
    let name = scope.names.choose(random).copied().unwrap_or_default();
    let mut one_of = |heads: &[Head]| heads.choose(random).cloned().unwrap_or(AdvanceAll);
    let (inserted, wrapper) = (
        one_of(&[Resume(name), Advance(name), Advance(name), Drop(name), Phase(name), AdvanceAll, Throw, Fail, Return]),
        one_of(&[Finish, Finish, ClockedFinish, Atomic, Twice, If(false), Async(Vec::new()), Async(vec![name])]),
    );
    match (random.random_range(0..10), &mut block[index].head) {
        (0..5, Async(names)) if random.random_bool(0.3) => _ = names.pop(),
        (0..5, Async(names)) => names.push(name),
        (0..5, AdvanceAll) => block[index].head = Advance(name),
        (0..5, Drop(_)) => block[index] = Catch.around(vec![Atomic.around(vec![block[index].clone()])]),
        (0..5, &mut FinallyDrop(name)) => {
            block.insert(index + 1, Drop(name).alone());
            block[index].body.push(inserted.alone());
            unwrap(block, index);
        }
        (0..2 | 5, _) => unwrap(block, index),
        (2, _) => block.insert(index, block[index].clone()),
        (3 | 6 | 7, _) => block.insert(index, inserted.alone()),
        _ => {
            let end = random.random_range(index..block.len());
            let body = block.drain(index..=end).collect();
            block.insert(index, wrapper.around(body));
        }
    }
}

/// Without one statement, without the head of one, or with a shorter list of clocks.
pub fn simpler(main: &[Node]) -> Vec<Vec<Node>> {
    let mut variants = Vec::new();
    let mut vary = |target, edit: &dyn Fn(&mut Vec<Node>, usize) -> bool| {
        let (mut variant, mut is_changed) = (main.to_vec(), false);
        at_statement(&mut variant, Scope::default(), target, &mut |block, index, _| is_changed = edit(block, index));
        variants.extend(is_changed.then_some(variant));
    };
    for target in 0..size(main) {
        vary(target, &|block, index| !block.remove(index).body.is_empty());
        vary(target, &|block, index| {
            unwrap(block, index);
            true
        });
        vary(target, &|block, index| match &mut block[index].head {
            Head::Async(names) => names.pop().is_some(),
            _ => false,
        });
    }
    variants.sort_by_key(|variant| size(variant));
    variants
}

/// `text` without one line, or without the lines of one pair of braces.
pub fn fewer_lines(text: &str) -> Vec<String> {
    const MOST_LINES: usize = 2000;
    let lines: Vec<_> = text.split_inclusive('\n').collect();
    let without = |first: usize| {
        let mut depth = 0;
        let length = lines[first..].iter().position(|line| {
            depth += line.matches('{').count() as i64 - line.matches('}').count() as i64;
            depth <= 0
        })?;
        Some([&lines[..first], &lines[first + length + 1..]].concat().concat())
    };
    let mut variants: Vec<_> = (0..lines.len()).filter(|_| lines.len() <= MOST_LINES).filter_map(without).collect();
    variants.sort_by_key(String::len);
    variants
}
