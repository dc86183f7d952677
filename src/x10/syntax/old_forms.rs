//! The expressions that only X10 2.1 and 2.2 had. Each becomes the one that it stood for.

use super::Parsed;
use super::ast::{BinaryOperator, Closure, Declared, Expr, ExprKind, Formal, Ident, MethodName, Type};
use super::cursor::Parser;
use super::expressions::block_of;
use super::types::expression_as_type;

impl Parser<'_> {
    /// Whether the dot that comes next begins `.(Int)` or `.+`.
    pub fn at_function_of_member(&self) -> bool {
        self.release.selects_methods() && (self.peek(1) == "(" || BinaryOperator::from_symbol(self.peek(1)).is_some())
    }

    /// `o.m.(Int)` is `(a:Int) => o.m(a)`, and `Int.+` is `(a:Int, b:Int) => a + b`.
    pub fn function_of_member(&mut self, target: Expr) -> Parsed<ExprKind> {
        let start = target.span;
        self.advance();
        let (formals, kind) = if self.at("(") {
            let (formals, arguments) = named(self.formals()?);
            (formals, ExprKind::Call { callee: Box::new(target), type_arguments: Vec::new(), arguments })
        } else {
            let operator = self.binary_operator()?;
            let declared = Some(Declared { ty: expression_as_type(target)?, is_bound: false });
            let (annotations, components) = Default::default();
            let formal = Formal { annotations, is_var: false, name: None, components, declared, span: start };
            let (formals, mut operands) = named(vec![formal.clone(), formal]);
            let (right, left) = (Box::new(operands.remove(1)), Box::new(operands.remove(0)));
            (formals, ExprKind::Binary { operator, left, right })
        };
        self.deepen()?;
        let body = block_of(self.node(start, kind));
        Ok(ExprKind::Closure(Box::new(Closure { formals, guard: Vec::new(), result: None, body })))
    }

    /// `p in r` is `r.contains(p)`.
    pub fn membership(&mut self, element: Expr, set: Expr) -> Parsed<ExprKind> {
        self.deepen()?;
        let (target, name) = (Some(Box::new(set)), MethodName::Named("contains".into()));
        Ok(ExprKind::OperatorCall { target, name, type_arguments: Vec::new(), arguments: vec![element] })
    }

    /// `new Array[T][a, b]` is `[a, b] as Array[T]`.
    pub fn typed_literal(&mut self, array: Type) -> Parsed<ExprKind> {
        let start = self.span();
        let elements = self.list("[", "]", Self::expression)?;
        self.deepen()?;
        Ok(ExprKind::Cast { operand: Box::new(self.node(start, ExprKind::Rail(elements))), ty: Box::new(array) })
    }
}

/// Gives formals names that no program can spell by accident, and the expressions that read them.
fn named(mut formals: Vec<Formal>) -> (Vec<Formal>, Vec<Expr>) {
    let name = |(index, formal): (usize, &mut Formal)| {
        let name = formal.name.insert(Ident { text: format!("argument {index}"), span: formal.span });
        Expr { kind: ExprKind::Name(name.clone()), span: formal.span }
    };
    let arguments = formals.iter_mut().enumerate().map(name).collect();
    (formals, arguments)
}
