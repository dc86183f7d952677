//! `@Native`, which gives one of X10's two back ends other code to run.

use super::Checker;
use crate::source::Span;
use crate::x10::compile::tree::Stmt;
use crate::x10::syntax::ast::{Annotation, ExprKind, Literal};

/// The back ends for which there is native code. CUDA's runs only in kernels.
fn back_ends(annotations: &[Annotation]) -> [bool; 2] {
    let natives = || annotations.iter().filter(|it| it.path.last().is_some_and(|name| name.text == "Native"));
    let is_for = |native: &Annotation, name: &str| match native.arguments.as_slice() {
        [first, _] => match &first.kind {
            ExprKind::Literal(Literal::String(text)) => text.iter().copied().eq(name.encode_utf16()),
            _ => true,
        },
        _ => true,
    };
    ["java", "c++"].map(|name| natives().any(|native| is_for(native, name)))
}

/// Whether no back end runs the X10 code, which is then a mere placeholder.
pub fn is_replaced(annotations: &[Annotation]) -> bool {
    back_ends(annotations) == [true, true]
}

impl Checker<'_, '_> {
    /// What tells a run that it takes the X10 code where one back end has its own.
    pub fn native_fallback(&mut self, annotations: &[Annotation], span: Span) -> Option<Stmt> {
        let assumption = match back_ends(annotations) {
            [false, true] => "what is @Native for C++ runs its X10 code, as on Java",
            [true, false] => "what is @Native for Java runs its X10 code, as on C++",
            _ => return None,
        };
        let statement = self.assume(assumption, span);
        Some(self.statement_or_unsupported(statement, span))
    }
}
