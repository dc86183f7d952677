//! When a `val` field can be trusted.
//!
//! Its value is known only if the constructor always assigns it. It cannot race only if nobody else
//! could have the object by then, so an object is *exposed* as soon as it is used for anything but
//! its fields or as an argument of an inlined call.

use super::Extractor;
use super::value::Value;
use crate::x10::compile::tree::{Expr, ExprKind, Node, Stmt, StmtKind};
use crate::x10::prove::kernel::Reference;
use std::collections::BTreeSet;

impl Extractor<'_, '_> {
    /// Whether every run of this constructor that ends normally passes through such a statement.
    pub fn always_runs(&self, is_wanted: &dyn Fn(&Stmt) -> bool) -> bool {
        let mut pending = vec![&self.frame.body.block];
        while let Some(statement) = pending.pop() {
            match &statement.kind {
                _ if is_wanted(statement) => return true,
                StmtKind::Block(statements) => pending.extend(statements.iter().rev()),
                _ if may_return(statement) => return false,
                _ => {}
            }
        }
        false
    }

    /// The allocations whose objects these statements can name.
    pub fn sites_named_in(&self, body: &Stmt) -> BTreeSet<usize> {
        let locals = Node::Stmt(body).mentioned_locals();
        locals.iter().filter_map(|local| self.frame.locals.get(local)).flat_map(Value::sites).collect()
    }

    pub fn expose(&mut self, sites: BTreeSet<usize>) {
        sites.into_iter().for_each(|site| self.sites[site].is_exposed = true);
    }

    /// Whether another activity could have this object by now. In a loop, what exposes it may come
    /// later in the text.
    pub fn may_have_escaped(&self, object: &Reference) -> bool {
        self.sites[object.site].is_exposed || self.position.indices.len() > object.coordinates.len()
    }
}

fn may_return(statement: &Stmt) -> bool {
    let mut pending = vec![Node::Stmt(statement)];
    while let Some(node) = pending.pop() {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Return(_), .. }) => return true,
            Node::Expr(Expr { kind: ExprKind::Closure(_), .. }) => {}
            _ => pending.extend(node.children()),
        }
    }
    false
}
