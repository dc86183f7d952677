//! Blocks and statements.

use super::Parsed;
use super::ast::{
    Annotation, Annotations, Block, Case, Catch, Expr, ExprKind, Formal, Local, Modifiers, Stmt, StmtKind,
};
use super::cursor::Parser;
use crate::source::{Diagnostic, Span};

/// A statement's kind, and its head if it has a body.
type Shape = (StmtKind, Option<Span>);

impl Parser<'_> {
    pub fn block(&mut self) -> Parsed<Block> {
        self.block_ending(false)
    }

    /// A block that may end in an expression without a semicolon.
    pub fn block_with_result(&mut self) -> Parsed<Block> {
        self.block_ending(true)
    }

    fn block_ending(&mut self, allows_result: bool) -> Parsed<Block> {
        let start = self.span();
        let close = self.token(self.position).last;
        self.expect("{")?;
        let outer = std::mem::replace(&mut self.in_constraint, false);
        let mut block = Block::default();
        while !self.at("}") {
            if allows_result && self.at_result(close) {
                block.result = Some(Box::new(self.expression()?));
                break;
            }
            block.statements.push(self.block_statement()?);
        }
        self.expect("}")?;
        self.in_constraint = outer;
        block.span = self.since(start);
        Ok(block)
    }

    /// Whether all up to the brace at `close` is one expression. A `;` ends a statement, and so do
    /// braces, unless they belong to a closure, a `new` or a type, or to an `at` that has a value.
    fn at_result(&self, close: usize) -> bool {
        let mut braces_are_inner = false;
        let mut index = self.position;
        while index < close {
            match self.symbol(index) {
                ";" | "val" | "var" | "return" | "throw" | "class" | "struct" | "if" | "for" | "while" | "async" => {
                    return false;
                }
                "=>" | "new" | "as" | "instanceof" | "=" | "?" => braces_are_inner = true,
                "{" if !braces_are_inner => {
                    let ends_in_value = !matches!(self.symbol(self.token(index).last - 1), ";" | "}" | "{");
                    return self.at("at") && ends_in_value && self.after(index) == close;
                }
                _ => {}
            }
            index = self.after(index);
        }
        true
    }

    /// A statement or a local declaration.
    pub fn block_statement(&mut self) -> Parsed<Stmt> {
        let start = self.span();
        let annotations = self.annotations()?;
        self.annotated_statement(start, annotations)
    }

    pub fn annotated_statement(&mut self, start: Span, mut annotations: Vec<Annotation>) -> Parsed<Stmt> {
        let (kind, head) = self.nested(|parser| {
            if !parser.at_local_declaration() {
                return parser.statement_shape();
            }
            let modifiers = parser.modifiers_after(std::mem::take(&mut annotations))?;
            Ok((parser.local_declaration(start, modifiers)?, None))
        })?;
        let span = self.since(start);
        Ok(Stmt { kind, span, head: head.unwrap_or(span), annotations })
    }

    /// The body of a loop or the like, which cannot be a declaration.
    fn body(&mut self) -> Parsed<Box<Stmt>> {
        let statement = self.block_statement()?;
        if matches!(statement.kind, StmtKind::Locals(_) | StmtKind::Class(_) | StmtKind::TypeDef(_)) {
            return Err(Diagnostic::at(statement.span, "a declaration needs braces around it here").into());
        }
        Ok(Box::new(statement))
    }

    fn at_local_declaration(&self) -> bool {
        match self.current() {
            "atomic" | "clocked" => matches!(self.peek(1), "val" | "var" | "class" | "struct"),
            "val" | "var" | "class" | "struct" | "interface" | "type" | "def" => true,
            "abstract" | "final" | "native" | "private" | "protected" | "public" | "static" | "transient" => true,
            _ => self.at_typed_name() && !self.at_label(),
        }
    }

    fn at_label(&self) -> bool {
        self.at_identifier() && self.peek(1) == ":" && matches!(self.peek(2), "for" | "while" | "do" | "ateach")
    }

    fn local_declaration(&mut self, start: Span, modifiers: Modifiers) -> Parsed<StmtKind> {
        match self.current() {
            "class" | "struct" => Ok(StmtKind::Class(Box::new(self.class(start, modifiers)?))),
            "type" => Ok(StmtKind::TypeDef(Box::new(self.type_definition(start, modifiers)?))),
            "interface" => Err(Diagnostic::at(self.span(), "an interface cannot be declared in a block").into()),
            "def" => {
                let error = Diagnostic::at(self.span(), "a method cannot be declared in a block");
                Err(error.note("a `}` may be missing before it").into())
            }
            _ => {
                let locals = self.locals(&modifiers.annotations)?;
                self.expect(";")?;
                Ok(locals)
            }
        }
    }

    /// `val a = 1, b:T`
    fn locals(&mut self, annotations: &Annotations) -> Parsed<StmtKind> {
        let is_var = !self.eat("val") && self.eat("var");
        let locals = self.separated(|parser| {
            let formal = parser.declarator(annotations.clone(), is_var)?;
            let initializer = parser.introduced_by("=", Self::expression)?;
            if formal.declared.is_none() && initializer.is_none() {
                return Err(parser.expected("`:` and a type, or `=` and a value"));
            }
            Ok(Local { formal, initializer })
        })?;
        Ok(StmtKind::Locals(locals))
    }

    fn statement_shape(&mut self) -> Parsed<Shape> {
        let start = self.span();
        match self.current() {
            "{" => Ok((StmtKind::Block(self.block()?), None)),
            "if" | "while" | "when" | "at" | "switch" => self.statement_with_operand(),
            "async" | "finish" | "clocked" | "atomic" => self.concurrent_statement(),
            "for" | "ateach" => self.for_statement(),
            "try" => Ok((self.try_statement()?, Some(start))),
            "do" => {
                self.advance();
                let body = self.body()?;
                self.expect("while")?;
                let condition = self.parenthesized()?;
                self.expect(";")?;
                Ok((StmtKind::DoWhile { body, condition }, Some(start)))
            }
            _ if self.at_label() => {
                let label = self.identifier()?;
                self.advance();
                Ok((StmtKind::Labeled { label, body: self.body()? }, Some(start)))
            }
            _ => Ok((self.simple_statement()?, None)),
        }
    }

    /// `keyword (e) body`
    fn statement_with_operand(&mut self) -> Parsed<Shape> {
        let keyword = self.current();
        let start = self.advance();
        let operand = self.parenthesized()?;
        let head = self.since(start);
        let kind = match keyword {
            "if" => StmtKind::If {
                condition: operand,
                then: self.body()?,
                otherwise: self.introduced_by("else", Self::body)?,
            },
            "while" => StmtKind::While { condition: operand, body: self.body()? },
            "when" => StmtKind::When { condition: operand, body: self.body()? },
            "at" => StmtKind::At { place: operand, body: self.body()? },
            _ => StmtKind::Switch { subject: operand, cases: self.cases()? },
        };
        Ok((kind, Some(head)))
    }

    fn cases(&mut self) -> Parsed<Vec<Case>> {
        self.expect("{")?;
        let mut cases = Vec::new();
        while !self.eat("}") {
            let start = self.span();
            let value = self.introduced_by("case", Self::expression)?;
            if value.is_none() && !self.eat("default") {
                return Err(self.expected("`case` or `default`"));
            }
            self.expect(":")?;
            let mut case = Case { value, statements: Vec::new(), head: self.since(start) };
            while !matches!(self.current(), "case" | "default" | "}") {
                case.statements.push(self.block_statement()?);
            }
            cases.push(case);
        }
        Ok(cases)
    }

    fn concurrent_statement(&mut self) -> Parsed<Shape> {
        let start = self.span();
        let is_clocked = self.eat("clocked");
        let keyword = self.current();
        if is_clocked && !matches!(keyword, "async" | "finish") {
            return Err(self.expected("`async` or `finish` after `clocked`"));
        }
        self.advance();
        let clocks = if keyword == "async" && !is_clocked { self.clocks()? } else { Vec::new() };
        let head = self.since(start);
        let body = self.body()?;
        let kind = match keyword {
            "async" => StmtKind::Async { is_clocked, clocks, body },
            "finish" => StmtKind::Finish { is_clocked, body },
            _ => StmtKind::Atomic(body),
        };
        Ok((kind, Some(head)))
    }

    /// `clocked(c, d)`, if it comes next.
    pub fn clocks(&mut self) -> Parsed<Vec<Expr>> {
        if !(self.at("clocked") && self.peek(1) == "(") {
            return Ok(Vec::new());
        }
        self.position += 2;
        let clocks = self.separated(Self::expression)?;
        self.expect(")")?;
        Ok(clocks)
    }

    fn for_statement(&mut self) -> Parsed<Shape> {
        let is_for = self.at("for");
        let start = self.advance();
        let separator = self.first_inside(self.position, &[";", "in"]);
        self.expect("(")?;
        if is_for && separator == Some(";") {
            return self.basic_for(start);
        }
        let index = (separator == Some("in")).then(|| self.loop_index()).transpose()?;
        let domain = self.expression()?;
        self.expect(")")?;
        let clocks = if is_for { Vec::new() } else { self.clocks()? };
        let head = self.since(start);
        let body = self.body()?;
        let kind = if is_for {
            StmtKind::ForIn { index, domain, body }
        } else {
            StmtKind::AtEach { index, domain, clocks, body }
        };
        Ok((kind, Some(head)))
    }

    fn loop_index(&mut self) -> Parsed<Box<Formal>> {
        let index = self.variable()?;
        self.expect("in")?;
        Ok(Box::new(index))
    }

    /// `init; condition; update) body`
    fn basic_for(&mut self, start: Span) -> Parsed<Shape> {
        let statement = |kind, span| Stmt { kind, span, head: span, annotations: Vec::new() };
        let init_start = self.span();
        let annotations = self.modifiers()?.annotations;
        let init = if self.at_local_declaration() {
            vec![statement(self.locals(&annotations)?, self.since(init_start))]
        } else if self.at(";") {
            Vec::new()
        } else {
            let expressions = self.separated(Self::expression)?;
            expressions
                .into_iter()
                .map(|expr| (expr.span, expr))
                .map(|(span, expr)| statement(StmtKind::Expr(expr), span))
                .collect()
        };
        if self.at_identifier() {
            return Err(self.name_after_type(self.since(init_start)));
        }
        self.expect(";")?;
        let condition = self.optional_expression(";")?;
        let update = if self.at(")") { Vec::new() } else { self.separated(Self::expression)? };
        self.expect(")")?;
        let head = self.since(start);
        Ok((StmtKind::For { init, condition, update, body: self.body()? }, Some(head)))
    }

    /// `end` or `e end`
    pub fn optional_expression(&mut self, end: &str) -> Parsed<Option<Expr>> {
        let expr = (!self.at(end)).then(|| self.expression()).transpose()?;
        self.expect(end)?;
        Ok(expr)
    }

    fn try_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.eat("catch") {
            self.expect("(")?;
            let formal = self.formal()?;
            self.expect(")")?;
            catches.push(Catch { formal, body: self.block()? });
        }
        let finally = self.introduced_by("finally", Self::block)?;
        if catches.is_empty() && finally.is_none() {
            return Err(self.expected("`catch` or `finally`"));
        }
        Ok(StmtKind::Try { body, catches, finally })
    }

    /// A statement that has no statement inside it.
    fn simple_statement(&mut self) -> Parsed<StmtKind> {
        let label = |parser: &mut Self| parser.at_identifier().then(|| parser.identifier()).transpose();
        let kind = match self.source(self.span()) {
            ";" => StmtKind::Empty,
            word @ ("next" | "resume") if self.peek(1) == ";" => {
                let span = self.advance();
                self.old_syntax.get_or_insert(span);
                if word == "next" { StmtKind::Next } else { StmtKind::Resume }
            }
            "this" | "super" if self.is_constructor_call(self.position) => self.constructor_call(None)?,
            _ if self.eat("return") => return self.optional_expression(";").map(StmtKind::Return),
            _ if self.eat("break") => StmtKind::Break(label(self)?),
            _ if self.eat("continue") => StmtKind::Continue(label(self)?),
            _ if self.eat("throw") => StmtKind::Throw(self.expression()?),
            _ if self.eat("offer") => StmtKind::Offer(self.expression()?),
            _ if self.eat("assert") => {
                StmtKind::Assert { condition: self.expression()?, message: self.introduced_by(":", Self::expression)? }
            }
            _ if self.eat("property") => {
                self.type_arguments()?;
                StmtKind::AssignProperties(self.arguments()?)
            }
            _ => return self.expression_statement(),
        };
        self.expect(";")?;
        Ok(kind)
    }

    fn expression_statement(&mut self) -> Parsed<StmtKind> {
        let expr = self.expression()?;
        if self.at_user_statement() {
            return self.user_statement(expr).map(StmtKind::Expr);
        } else if self.at("{") {
            return self.trailing_closure(expr).map(StmtKind::Expr);
        }
        let on_one_line = || !self.source(expr.span.to(self.span())).contains('\n');
        if self.at_identifier() && matches!(expr.kind, ExprKind::Name(_) | ExprKind::Type(_)) && on_one_line() {
            return Err(self.name_after_type(expr.span));
        }
        let kind = if self.at_outer_constructor_call() {
            self.advance();
            self.constructor_call(Some(expr))?
        } else {
            StmtKind::Expr(expr)
        };
        self.expect(";")?;
        Ok(kind)
    }

    /// Whether the `this` or `super` at `index` starts a call of a constructor. Only the first
    /// statement of a constructor can be one; elsewhere `this(i)` applies the object.
    fn is_constructor_call(&self, index: usize) -> bool {
        let arguments = if self.symbol(index + 1) == "[" { self.after(index + 1) } else { index + 1 };
        let is_call = self.symbol(arguments) == "(" && self.symbol(self.after(arguments)) == ";";
        is_call && (self.symbol(index) == "super" || self.constructor_start == Some(index))
    }

    pub fn at_outer_constructor_call(&self) -> bool {
        self.at(".") && self.peek(1) == "super" && self.is_constructor_call(self.position + 1)
    }

    fn constructor_call(&mut self, outer: Option<Expr>) -> Parsed<StmtKind> {
        let is_super = self.at("super");
        self.advance();
        Ok(StmtKind::ConstructorCall {
            is_super,
            outer,
            type_arguments: self.type_arguments()?,
            arguments: self.arguments()?,
        })
    }
}
