//! Every closed program of a paper's own grammar, with the bounds 0 and 1.
//!
//! A variable is named by its depth, sequences are flat, and an `async` lists its barriers in the
//! order of their variables. So no two programs differ by renaming alone.

use super::Dialect;
use super::generate::variable;
use super::term::{Atom, Form, Grant, Term, Verb};
use std::ops::ControlFlow;

type Visit<'a> = &'a mut dyn FnMut(Term) -> ControlFlow<()>;

pub fn programs(dialect: Dialect, size: usize, visit: Visit) -> ControlFlow<()> {
    Grammar(dialect).sequences(size, 0, visit)
}

#[derive(Clone, Copy)]
struct Grammar(Dialect);

impl Grammar {
    /// Sequences of one term or more, with `depth` variables in scope.
    fn sequences(self, size: usize, depth: usize, visit: Visit) -> ControlFlow<()> {
        self.terms(size, depth, visit)?;
        (1..size).try_for_each(|head_size| {
            self.terms(head_size, depth, &mut |head| {
                self.sequences(size - head_size, depth, &mut |rest| visit(Term::sequence([head.clone(), rest])))
            })
        })
    }

    fn terms(self, size: usize, depth: usize, visit: Visit) -> ControlFlow<()> {
        if size == 1 {
            return self.leaves(depth).into_iter().try_for_each(|form| visit(form.into()));
        }
        let grant_lists = self.grant_lists(depth);
        self.sequences(size - 1, depth, &mut |body| {
            grant_lists.iter().try_for_each(|grants| visit(Term::spawn(grants.clone(), body.clone())))?;
            visit(Term::finish(body))
        })?;
        (1..size - 1).try_for_each(|bound_size| {
            self.sequences(bound_size, depth, &mut |bound| {
                self.sequences(size - 1 - bound_size, depth + 1, &mut |body| {
                    visit(Term::binding(variable(depth), bound.clone(), body))
                })
            })
        })
    }

    fn leaves(self, depth: usize) -> Vec<Form> {
        let mut leaves = vec![Form::Value(Atom::Unit), Form::Await];
        leaves.extend(self.0.pick(None, Some(Form::Skip)));
        leaves.extend(self.bounds().into_iter().map(Form::Make));
        for atom in (0..depth).map(|slot| Atom::named(variable(slot))) {
            leaves.extend([
                Form::Use(Verb::Arrive, atom.clone()),
                Form::Use(Verb::Drop, atom.clone()),
                Form::Value(atom),
            ]);
        }
        leaves
    }

    fn grant_lists(self, depth: usize) -> Vec<Vec<Grant>> {
        let mut lists = vec![Vec::new()];
        for slot in 0..depth {
            let shorter = lists.clone();
            for bound in self.bounds() {
                let grant = [Grant { barrier: Atom::named(variable(slot)), bound }];
                lists.extend(shorter.iter().map(|list| [list.as_slice(), &grant].concat()));
            }
        }
        lists
    }

    fn bounds(self) -> Vec<Option<Atom>> {
        self.0.pick(vec![None], vec![Some(Atom::Number(0)), Some(Atom::Number(1))])
    }
}
