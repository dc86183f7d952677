//! The typed tree: a body with every name resolved and every conversion spelt out, still generic.
//!
//! Closures, `async` and `at` bodies stay in place and share the locals of the body around them.
//! The methods of local and anonymous classes are bodies of their own, and read what they capture
//! from hidden fields.

use super::stack::deeper;
use super::types::{BOOLEAN, ClassRef, FieldRef, MethodRef, Type};
use crate::source::Span;
use crate::vm::bytecode::{BinaryOp, UnaryOp, Value};
use std::rc::Rc;

/// An index into `Body::locals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalRef(pub usize);

/// Identifies a loop, a switch or a labelled statement within its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub usize);

#[derive(Debug)]
pub struct Body {
    pub locals: Vec<Local>,
    /// `this` comes first, if there is one.
    pub parameters: Vec<LocalRef>,
    pub block: Stmt,
}

#[derive(Clone, Debug)]
pub struct Local {
    /// Empty for a temporary.
    pub name: String,
    pub ty: Type,
    pub is_var: bool,
    /// A `var` that an async uses, or a `val` that one initialises.
    pub is_shared: bool,
    /// A `var` of X10 2.1 that an `at` to its own place uses, which gets no copy of it.
    pub is_uncopied: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// The head, such as `finish` or `when (c)`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Block(Vec<Stmt>),
    Expr(Expr),
    /// The local lives to the end of the enclosing block.
    Declare(LocalRef, Option<Expr>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    /// `variable` is the one that tells the rounds apart, if any does.
    Loop {
        label: Label,
        variable: Option<LocalRef>,
        condition: Expr,
        tests_first: bool,
        body: Box<Stmt>,
        update: Vec<Stmt>,
    },
    /// `for (index in first..last)`.
    Count {
        label: Label,
        index: LocalRef,
        first: Box<Expr>,
        last: Box<Expr>,
        body: Box<Stmt>,
    },
    /// Control enters at the first case whose test holds, or else at the one without a test.
    Switch {
        label: Label,
        cases: Vec<(Option<Expr>, Stmt)>,
    },
    Labeled(Label, Box<Stmt>),
    Break(Label),
    Continue(Label),
    /// Leaves the innermost closure or `at`, or else the method.
    Return(Option<Expr>),
    Throw(Expr),
    /// A catch takes the exceptions of its local's type.
    Try {
        body: Box<Stmt>,
        catches: Vec<(LocalRef, Stmt)>,
        finally: Option<Rc<Stmt>>,
    },
    /// Each clock is the `handle` of a `Clock`, or the `clock` of a `Finish`.
    Async {
        clocks: Vec<Expr>,
        body: Rc<Stmt>,
        /// Not `@Uncounted`.
        is_counted: bool,
    },
    /// `clock` holds the hidden clock of a `clocked finish`.
    Finish {
        clock: Option<LocalRef>,
        body: Box<Stmt>,
    },
    /// With a guard, `when`. A primitive block is one step of a library synchroniser.
    Atomic {
        is_primitive: bool,
        guard: Option<Expr>,
        body: Box<Stmt>,
    },
    Offer(Expr),
    /// Runs the field initialisers of a constructor's class on `this`.
    InitializeFields(ClassRef),
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// A primitive or null.
    Scalar(Value),
    Text(Vec<u16>),
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(Constant),
    Local(LocalRef),
    Field(Box<Expr>, FieldRef),
    /// Constants too keep their names here; they are folded while lowering.
    Static(FieldRef),
    SetLocal(LocalRef, Box<Expr>),
    SetField(Box<Expr>, FieldRef, Box<Expr>),
    /// Rail elements and clock operations are calls of methods whose `Method::builtin` says so.
    Call(Box<Call>),
    /// Applies the first expression, of a function type, to the others.
    Apply(Vec<Expr>),
    New(Box<New>),
    Rail(Vec<Expr>),
    Closure(Rc<Closure>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Equal(Box<Expr>, Box<Expr>),
    Concat(Box<Expr>, Box<Expr>),
    /// Also `&&` and `||`.
    Conditional(Box<Expr>, Box<Expr>, Box<Expr>),
    /// From one primitive type to another.
    Convert(Box<Expr>),
    /// To this expression's type; throws if the value does not have it.
    Cast(Box<Expr>),
    InstanceOf(Box<Expr>, Type),
    TypeTest(TypeTest),
    /// Runs the statements, then gives the value.
    Sequence(Vec<Stmt>, Box<Expr>),
    /// The id of the place, and a body whose `Return` gives the value.
    At(Box<Expr>, Box<Stmt>),
    /// A collecting finish with its reducer.
    Collect(Box<Expr>, Box<Stmt>),
    Unsupported(Rc<str>),
}

#[derive(Clone, Debug)]
pub struct Call {
    pub method: MethodRef,
    /// The method's class, with the type arguments that it has here.
    pub owner: Type,
    pub type_arguments: Vec<Type>,
    /// The receiver comes first, if there is one.
    pub arguments: Vec<Expr>,
    /// False for static methods, constructors and calls on `super`.
    pub is_virtual: bool,
}

#[derive(Clone, Debug)]
pub struct New {
    /// The enclosing instance and captured values, stored before the constructor runs.
    pub hidden: Vec<(FieldRef, Expr)>,
    /// Its arguments leave out the new object. For an anonymous class it is that of the superclass.
    pub constructor: Option<Call>,
}

#[derive(Debug)]
pub struct Closure {
    pub parameters: Vec<LocalRef>,
    pub body: Stmt,
}

#[derive(Clone, Debug)]
pub enum TypeTest {
    Subtype(Type, Type),
    IsRef(Type),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn scalar(value: Value, span: Span) -> Expr {
        let ty = value.primitive().map_or(Type::Null, Type::Primitive);
        Expr::new(ExprKind::Constant(Constant::Scalar(value)), ty, span)
    }

    pub fn boolean(value: bool, span: Span) -> Expr {
        Expr::scalar(Value::Boolean(value), span)
    }

    pub fn unsupported(feature: Rc<str>, span: Span) -> Expr {
        Expr::new(ExprKind::Unsupported(feature.clone()), Type::Unknown(feature), span)
    }

    pub fn negated(self) -> Expr {
        let span = self.span;
        Expr::new(ExprKind::Unary(UnaryOp::Not, Box::new(self)), BOOLEAN, span)
    }

    pub fn equals(self, other: Expr, span: Span) -> Expr {
        Expr::new(ExprKind::Equal(Box::new(self), Box::new(other)), BOOLEAN, span)
    }

    pub fn choose(self, then: Expr, otherwise: Expr, ty: Type, span: Span) -> Expr {
        Expr::new(ExprKind::Conditional(Box::new(self), Box::new(then), Box::new(otherwise)), ty, span)
    }

    pub fn and(self, other: Expr, span: Span) -> Expr {
        self.choose(other, Expr::boolean(false, span), BOOLEAN, span)
    }

    pub fn or(self, other: Expr, span: Span) -> Expr {
        self.choose(Expr::boolean(true, span), other, BOOLEAN, span)
    }

    /// This expression, evaluated once `statements` have run.
    pub fn after(self, statements: Vec<Stmt>) -> Expr {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::new(ExprKind::Sequence(statements, Box::new(self)), ty, span)
    }

    pub fn stored_in(self, local: LocalRef) -> Expr {
        let (ty, span) = (self.ty.clone(), self.span);
        Expr::new(ExprKind::SetLocal(local, Box::new(self)), ty, span)
    }

    /// False if all that it does is read locals and fields.
    pub fn has_effects(&self) -> bool {
        let is_read =
            |kind: &ExprKind| matches!(kind, ExprKind::Local(_) | ExprKind::Field(..) | ExprKind::Constant(_));
        Node::Expr(self).any(&mut |node| !matches!(node, Node::Expr(expr) if is_read(&expr.kind)))
    }

    pub fn into_statement(self) -> Stmt {
        Stmt { span: self.span, kind: StmtKind::Expr(self) }
    }
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }

    pub fn declare(local: LocalRef, value: Expr) -> Stmt {
        Stmt { span: value.span, kind: StmtKind::Declare(local, Some(value)) }
    }

    pub fn block(statements: Vec<Stmt>, span: Span) -> Stmt {
        Stmt::new(StmtKind::Block(statements), span)
    }
}

impl Body {
    /// The value of a field's initialiser.
    pub fn value(&self) -> Option<&Expr> {
        match &self.block.kind {
            StmtKind::Return(value) => value.as_ref(),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl<'t> Node<'t> {
    /// The direct parts, in the order in which they first run.
    pub fn children(self) -> Vec<Node<'t>> {
        match self {
            Node::Stmt(statement) => Node::of_statement(statement),
            Node::Expr(expr) => Node::of_expression(expr),
        }
    }

    fn of_statement(statement: &'t Stmt) -> Vec<Node<'t>> {
        use Node::{Expr as E, Stmt as S};
        match &statement.kind {
            StmtKind::Block(statements) => statements.iter().map(S).collect(),
            StmtKind::Expr(value) | StmtKind::Throw(value) | StmtKind::Offer(value) => vec![E(value)],
            StmtKind::Declare(_, value) | StmtKind::Return(value) => value.iter().map(E).collect(),
            StmtKind::If(condition, then, otherwise) => {
                [E(condition), S(then)].into_iter().chain(otherwise.as_deref().map(S)).collect()
            }
            StmtKind::Loop { condition, body, update, tests_first, .. } => {
                let mut parts = if *tests_first { vec![E(condition), S(body)] } else { vec![S(body), E(condition)] };
                parts.extend(update.iter().map(S));
                parts
            }
            StmtKind::Count { first, last, body, .. } => vec![E(first), E(last), S(body)],
            StmtKind::Switch { cases, .. } => {
                let tests = cases.iter().flat_map(|(test, _)| test).map(E);
                tests.chain(cases.iter().map(|(_, body)| S(body))).collect()
            }
            StmtKind::Labeled(_, body) | StmtKind::Finish { body, .. } => vec![S(body)],
            StmtKind::Try { body, catches, finally } => {
                let handlers = catches.iter().map(|(_, handler)| handler);
                [&**body].into_iter().chain(handlers).chain(finally.as_deref()).map(S).collect()
            }
            StmtKind::Async { clocks, body, .. } => clocks.iter().map(E).chain([S(body)]).collect(),
            StmtKind::Atomic { guard, body, .. } => guard.iter().map(E).chain([S(body)]).collect(),
            StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::InitializeFields(_) => Vec::new(),
        }
    }

    fn of_expression(expr: &'t Expr) -> Vec<Node<'t>> {
        use Node::{Expr as E, Stmt as S};
        match &expr.kind {
            ExprKind::Constant(_)
            | ExprKind::Local(_)
            | ExprKind::Static(_)
            | ExprKind::TypeTest(_)
            | ExprKind::Unsupported(_) => Vec::new(),
            ExprKind::Field(operand, _)
            | ExprKind::SetLocal(_, operand)
            | ExprKind::Unary(_, operand)
            | ExprKind::Convert(operand)
            | ExprKind::Cast(operand)
            | ExprKind::InstanceOf(operand, _) => vec![E(operand)],
            ExprKind::SetField(left, _, right)
            | ExprKind::Binary(_, left, right)
            | ExprKind::Equal(left, right)
            | ExprKind::Concat(left, right) => vec![E(left), E(right)],
            ExprKind::Call(call) => call.arguments.iter().map(E).collect(),
            ExprKind::Apply(operands) | ExprKind::Rail(operands) => operands.iter().map(E).collect(),
            ExprKind::New(new) => {
                let arguments = new.constructor.iter().flat_map(|call| &call.arguments);
                new.hidden.iter().map(|(_, value)| value).chain(arguments).map(E).collect()
            }
            ExprKind::Closure(closure) => vec![S(&closure.body)],
            ExprKind::Conditional(condition, then, otherwise) => vec![E(condition), E(then), E(otherwise)],
            ExprKind::Sequence(statements, value) => statements.iter().map(S).chain([E(value)]).collect(),
            ExprKind::At(operand, body) | ExprKind::Collect(operand, body) => vec![E(operand), S(body)],
        }
    }

    /// Whether `test` holds of this node or of any below it.
    pub fn any(self, test: &mut impl FnMut(Node<'t>) -> bool) -> bool {
        test(self) || deeper(|| self.children().into_iter().any(|child| child.any(test)))
    }

    /// The locals that are read or assigned here, in order and each once.
    pub fn mentioned_locals(self) -> Vec<LocalRef> {
        let mut locals = Vec::new();
        self.any(&mut |node| {
            if let Node::Expr(Expr { kind: ExprKind::Local(local) | ExprKind::SetLocal(local, _), .. }) = node {
                locals.push(*local);
            }
            false
        });
        locals.sort();
        locals.dedup();
        locals
    }
}
