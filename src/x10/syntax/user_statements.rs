//! User-defined statements, which become calls with a closure for each block.

use super::Parsed;
use super::ast::{Closure, Expr, ExprKind, Formal, MethodName};
use super::cursor::Parser;

const KEYWORDS: [&str; 14] = [
    "for", "if", "try", "throw", "async", "atomic", "when", "finish", "at", "continue", "break", "ateach", "while",
    "do",
];

/// `symbol`, if it is a keyword whose statement a class may define.
pub fn statement_keyword(symbol: &str) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|&keyword| keyword == symbol)
}

impl Parser<'_> {
    pub fn at_user_statement(&self) -> bool {
        self.at(".") && statement_keyword(self.peek(1)).is_some()
    }

    /// `target.for (x:T in e) { ... }` and the like, from the dot on.
    pub fn user_statement(&mut self, target: Expr) -> Parsed<Expr> {
        self.advance();
        let keyword = statement_keyword(self.current()).ok_or_else(|| self.expected("a name"))?;
        self.advance();
        let type_arguments = self.type_arguments()?;
        let arguments = match keyword {
            "throw" | "break" | "continue" => self.optional_expression(";")?.into_iter().collect(),
            "do" => {
                let mut arguments = vec![self.block_argument(Vec::new())?];
                self.expect("while")?;
                arguments.extend(self.arguments()?);
                self.expect(";")?;
                arguments
            }
            "for" | "ateach" if self.first_inside(self.position, &["in"]).is_some() => self.user_loop()?,
            _ => self.arguments_and_blocks(keyword)?,
        };
        let (start, name) = (target.span, MethodName::Keyword(keyword));
        Ok(self.node(start, ExprKind::OperatorCall { target: Some(Box::new(target)), name, type_arguments, arguments }))
    }

    /// `(x:T, y:U in a, b) { ... }`
    fn user_loop(&mut self) -> Parsed<Vec<Expr>> {
        self.expect("(")?;
        let formals = self.separated(Self::formal)?;
        let mut arguments = self.list("in", ")", Self::expression)?;
        arguments.push(self.block_argument(formals)?);
        Ok(arguments)
    }

    fn arguments_and_blocks(&mut self, keyword: &str) -> Parsed<Vec<Expr>> {
        let mut arguments = if self.at("(") { self.arguments()? } else { Vec::new() };
        if keyword == "async" {
            arguments.extend(self.clocks()?);
        }
        arguments.push(self.block_argument(Vec::new())?);
        while keyword == "try" && self.eat("catch") {
            let formals = self.formals()?;
            arguments.push(self.block_argument(formals)?);
        }
        if (keyword == "try" && self.eat("finally")) || (keyword == "if" && self.eat("else")) {
            arguments.push(self.block_argument(Vec::new())?);
        }
        Ok(arguments)
    }

    /// `f(a) { ... }` or `f { ... }`, from the brace on.
    pub fn trailing_closure(&mut self, call: Expr) -> Parsed<Expr> {
        let start = call.span;
        let (callee, type_arguments, mut arguments) = match call.kind {
            ExprKind::Call { callee, type_arguments, arguments } => (callee, type_arguments, arguments),
            ExprKind::Name(_) | ExprKind::Field { .. } => (Box::new(call), Vec::new(), Vec::new()),
            _ => return Err(self.expected("`;`")),
        };
        arguments.push(self.block_argument(Vec::new())?);
        Ok(self.node(start, ExprKind::Call { callee, type_arguments, arguments }))
    }

    fn block_argument(&mut self, formals: Vec<Formal>) -> Parsed<Expr> {
        self.annotations()?;
        let body = self.nested(Self::block_with_result)?;
        Ok(self
            .node(body.span, ExprKind::Closure(Box::new(Closure { formals, guard: Vec::new(), result: None, body }))))
    }
}
