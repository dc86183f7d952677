//! Small methods of the library, expanded where the library itself calls them.
//!
//! A report shows none of the library's inner calls, so it reads the same either way.

use super::emitter::{Emitter, Frame, Slot};
use super::routines::Instance;
use crate::vm::bytecode::{Op, Reg};
use crate::x10::compile::tree::{Body, ExprKind, Node, StmtKind};
use std::rc::Rc;

const MAX_NODES: usize = 64;
const MAX_DEPTH: usize = 3;

/// Whether a body is short, sequential and free of loops, and leaves its parameters as they are.
fn is_simple(body: &Body) -> bool {
    let mut nodes = 0;
    let is_complex = Node::Stmt(&body.block).any(&mut |node| {
        nodes += 1;
        nodes > MAX_NODES
            || match node {
                Node::Stmt(statement) => !matches!(
                    statement.kind,
                    StmtKind::Block(_)
                        | StmtKind::Expr(_)
                        | StmtKind::Declare(..)
                        | StmtKind::If(..)
                        | StmtKind::Return(_)
                        | StmtKind::Throw(_)
                ),
                Node::Expr(expr) => matches!(
                    expr.kind,
                    ExprKind::Closure(_) | ExprKind::At(..) | ExprKind::Collect(..) | ExprKind::Unsupported(_)
                ),
            }
    });
    !is_complex && body.parameters.iter().all(|parameter| !body.locals[parameter.0].is_var)
}

impl Emitter<'_, '_, '_> {
    /// The body of a method, if it is to be expanded here.
    pub fn inlinable(&mut self, instance: &Instance) -> Option<Rc<Body>> {
        let method = &self.linker.world[instance.method];
        let is_candidate = self.function.is_library
            && self.inlining < MAX_DEPTH
            && self.linker.world.is_library(method.owner)
            && !method.is_constructor();
        is_candidate.then(|| self.linker.body(instance.method)).filter(|body| is_simple(body))
    }

    pub fn inline(&mut self, instance: &Instance, body: Rc<Body>, arguments: &[Reg], dst: Reg) {
        let slots = body.parameters.iter().zip(arguments).map(|(&local, &it)| (local, Slot::Register(it))).collect();
        let frame = Frame { body: body.clone(), substitution: self.linker.substitution(instance), slots };
        let exit = self.exit();
        let outer = (std::mem::replace(&mut self.frame, frame), self.inner_exit.replace((dst, exit)));
        self.inlining += 1;
        self.statement(&body.block);
        self.inlining -= 1;
        (self.frame, self.inner_exit) = outer;
        self.retract(Op::Jump { target: exit.mark.0 });
        self.place(exit.mark);
    }
}
