//! The syntax tree of X10 2.6, of the dialects before it, and of scripts.
//!
//! No tree is deeper than `MAX_DEPTH` nodes, chains such as `a + b + c` and `else if` included.

use std::sync::Arc;

use crate::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct Ident {
    pub text: String,
    pub span: Span,
}

/// One source file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unit {
    /// Empty for the default package.
    pub package: Vec<Ident>,
    pub imports: Vec<Import>,
    /// Classes and type definitions; in a script also the methods and `static` fields that have no
    /// class around them.
    pub members: Vec<Member>,
    /// A script's bare statements, in order. A bare `val` or `var` is one of these.
    pub statements: Vec<Stmt>,
    /// The first form that only X10 2.3 and earlier accept, such as `next;` or `def f() = { ... }`.
    pub old_syntax: Option<Span>,
    /// The first literal with the suffix `n`, which only X10 2.4 and later accept.
    pub new_syntax: Option<Span>,
    /// The first `a..b - c` or `a + b..c`, which only X10 2.1.0 and 2.1.1 read as a range.
    pub range_in_sum: Option<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    pub path: Vec<Ident>,
    /// Ends in `.*`.
    pub on_demand: bool,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Modifiers {
    pub is_abstract: bool,
    pub is_atomic: bool,
    pub is_clocked: bool,
    pub is_final: bool,
    pub is_native: bool,
    pub is_private: bool,
    pub is_property: bool,
    pub is_protected: bool,
    pub is_public: bool,
    pub is_static: bool,
    pub is_transient: bool,
    pub annotations: Annotations,
}

/// Shared by all the variables of one declaration: copies could nest, and grow exponentially.
pub type Annotations = Arc<[Annotation]>;

/// `@a.b.Name[T](arguments)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    pub path: Vec<Ident>,
    pub type_arguments: Vec<Type>,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Class(Class),
    TypeDef(TypeDef),
    /// One for each declarator.
    Field(Field),
    /// Also constructors, operators and property methods.
    Method(Method),
}

impl Member {
    pub fn modifiers(&self) -> &Modifiers {
        match self {
            Member::Class(Class { modifiers, .. })
            | Member::TypeDef(TypeDef { modifiers, .. })
            | Member::Field(Field { modifiers, .. })
            | Member::Method(Method { modifiers, .. }) => modifiers,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Struct,
    Interface,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub modifiers: Modifiers,
    pub kind: ClassKind,
    pub name: Ident,
    pub type_parameters: Vec<Ident>,
    /// Empty, or one for each type parameter.
    pub variances: Vec<Variance>,
    pub properties: Vec<Formal>,
    pub guard: Vec<Expr>,
    pub superclass: Option<Type>,
    /// What a class or struct implements, or what an interface extends.
    pub interfaces: Vec<Type>,
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variance {
    Invariant,
    Covariant,
    Contravariant,
}

/// `type Name[T](x:U){guard} = body;`
#[derive(Clone, Debug, PartialEq)]
pub struct TypeDef {
    pub modifiers: Modifiers,
    pub name: Ident,
    pub type_parameters: Vec<Ident>,
    pub formals: Vec<Formal>,
    pub guard: Vec<Expr>,
    pub body: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub modifiers: Modifiers,
    pub is_var: bool,
    pub name: Ident,
    pub declared: Option<Declared>,
    pub initializer: Option<Expr>,
    pub span: Span,
}

/// `: T`, or `<: T`, which only bounds the inferred type.
#[derive(Clone, Debug, PartialEq)]
pub struct Declared {
    pub ty: Type,
    pub is_bound: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub modifiers: Modifiers,
    pub name: MethodName,
    /// The name, or from `operator` to the end of the formals.
    pub name_span: Span,
    pub type_parameters: Vec<Ident>,
    /// Never includes `this`. The assigned value of `operator this(i)=(v)` comes last.
    pub formals: Vec<Formal>,
    pub guard: Vec<Expr>,
    pub offers: Option<Type>,
    pub throws: Vec<Type>,
    /// For `operator (x:T) as U` this is `U`.
    pub result: Option<Declared>,
    /// `None` for `;`. `= e;` is a block with no statements and the result `e`.
    pub body: Option<Block>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MethodName {
    Named(String),
    Constructor,
    /// `operator this + (b)`, or with two formals the static `operator (a) + (b)`.
    Binary(BinaryOperator),
    /// `operator (a) + this`.
    InverseBinary(BinaryOperator),
    /// `operator - this`, or with one formal the static `operator - (a)`.
    Prefix(PrefixOperator),
    /// `operator this(i)`.
    Apply,
    /// `operator this(i)=(v)`.
    Set,
    /// `operator (x:T) as U`.
    ExplicitConversion,
    /// `operator (x:T):U`.
    ImplicitConversion,
    /// `operator for(...)`, and so on: the keyword.
    Keyword(&'static str),
}

/// A parameter, property, loop index or local: `x:T`, `[i,j]:T`, `p[i,j]:T`, or in a function type
/// just `T`.
#[derive(Clone, Debug, PartialEq)]
pub struct Formal {
    pub annotations: Annotations,
    pub is_var: bool,
    pub name: Option<Ident>,
    /// The names in brackets, which take a point or a rail apart.
    pub components: Vec<Ident>,
    pub declared: Option<Declared>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

/// Annotations on types are dropped.
#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    Void,
    /// `a.b.C[T](arguments){constraint}`.
    Named {
        path: Vec<Ident>,
        /// The type arguments within the path, as in `A[T].B`.
        outer_arguments: Vec<Type>,
        type_arguments: Vec<Type>,
        arguments: Vec<Expr>,
        constraint: Vec<Expr>,
    },
    Function {
        formals: Vec<Formal>,
        guard: Vec<Expr>,
        result: Box<Type>,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub statements: Vec<Stmt>,
    /// A last expression without a semicolon. Only the body of a method, of a closure or of an `at`
    /// expression has one. If it is void, it is just evaluated.
    pub result: Option<Box<Expr>>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
    /// What comes before the body, such as `finish`, `when (c)` or `async clocked(c)`. The same as
    /// `span` if there is no body.
    pub head: Span,
    pub annotations: Vec<Annotation>,
}

/// The user-defined statements of X10 2.6, such as `o.for (x:T in e) { ... }` and `f(a) { ... }`,
/// arrive as the calls with closures that they stand for.
#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    Empty,
    Block(Block),
    Expr(Expr),
    /// `val a = 1, b = 2;`
    Locals(Vec<Local>),
    Class(Box<Class>),
    TypeDef(Box<TypeDef>),
    /// `this(...)`, `super(...)` or `outer.super(...)`.
    ConstructorCall {
        is_super: bool,
        outer: Option<Expr>,
        type_arguments: Vec<Type>,
        arguments: Vec<Expr>,
    },
    /// `property(...)`.
    AssignProperties(Vec<Expr>),
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    Switch {
        subject: Expr,
        cases: Vec<Case>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        condition: Expr,
    },
    For {
        init: Vec<Stmt>,
        condition: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Stmt>,
    },
    /// `for (index in domain)` or `for (domain)`.
    ForIn {
        index: Option<Box<Formal>>,
        domain: Expr,
        body: Box<Stmt>,
    },
    Labeled {
        label: Ident,
        body: Box<Stmt>,
    },
    Break(Option<Ident>),
    Continue(Option<Ident>),
    Return(Option<Expr>),
    Throw(Expr),
    Try {
        body: Block,
        catches: Vec<Catch>,
        finally: Option<Block>,
    },
    /// `async clocked(clocks) S`, or with `is_clocked` `clocked async S`.
    Async {
        is_clocked: bool,
        clocks: Vec<Expr>,
        body: Box<Stmt>,
    },
    Finish {
        is_clocked: bool,
        body: Box<Stmt>,
    },
    At {
        place: Expr,
        body: Box<Stmt>,
    },
    AtEach {
        index: Option<Box<Formal>>,
        domain: Expr,
        clocks: Vec<Expr>,
        body: Box<Stmt>,
    },
    Atomic(Box<Stmt>),
    When {
        condition: Expr,
        body: Box<Stmt>,
    },
    Offer(Expr),
    /// The old `next;`, which is `Clock.advanceAll();`.
    Next,
    /// The old `resume;`, which is `Clock.resumeAll();`.
    Resume,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Local {
    pub formal: Formal,
    pub initializer: Option<Expr>,
}

/// One label and the statements up to the next label.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// `None` for `default`.
    pub value: Option<Expr>,
    pub statements: Vec<Stmt>,
    pub head: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Catch {
    pub formal: Formal,
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Parentheses leave no node, and annotations on expressions are dropped.
#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    /// A variable, a field, or the start of the name of a type or package.
    Name(Ident),
    /// `target.name`, where `target` may also name a type or a package.
    Field {
        target: Box<Expr>,
        name: Ident,
    },
    Here,
    /// `self`, in a constraint.
    SelfValue,
    /// `this`, or `C.this` with the path of `C`.
    This(Vec<Ident>),
    /// `super` or `C.super`; only ever the target of a `Field` or an `OperatorCall`.
    Super(Vec<Ident>),
    /// `f(x)`, `o.m[T](x)` or `a(i)`: a method call if `callee` is a `Name` or `Field` that names a
    /// method, else an application of its value.
    Call {
        callee: Box<Expr>,
        type_arguments: Vec<Type>,
        arguments: Vec<Expr>,
    },
    /// An operator called by name, as in `a.operator+(b)` or `C.operator as[T](x)`, whose `T` is the
    /// first type argument. A `Binary` name may also mean the prefix operator of that spelling.
    OperatorCall {
        target: Option<Box<Expr>>,
        name: MethodName,
        type_arguments: Vec<Type>,
        arguments: Vec<Expr>,
    },
    New(Box<New>),
    /// `[a, b, c]`.
    Rail(Vec<Expr>),
    /// A minus directly before a number is part of the literal instead.
    Prefix {
        operator: PrefixOperator,
        operand: Box<Expr>,
    },
    /// `++x`, `x--` and so on; `operator` is `Add` or `Sub`.
    Step {
        operator: BinaryOperator,
        is_prefix: bool,
        target: Box<Expr>,
    },
    /// In a constraint, `==` and `!=` may compare types.
    Binary {
        operator: BinaryOperator,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `target` is a `Name`, a `Field` or a `Call`. `operator` is that of `+=` and the like.
    Assign {
        operator: Option<BinaryOperator>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Cast {
        operand: Box<Expr>,
        ty: Box<Type>,
    },
    InstanceOf {
        operand: Box<Expr>,
        ty: Box<Type>,
    },
    Closure(Box<Closure>),
    /// `at (place) e`. `head` is `at (place)`.
    At {
        place: Box<Expr>,
        body: Block,
        head: Span,
    },
    /// `finish (reducer) { ... offer e; ... }`.
    Collect {
        reducer: Box<Expr>,
        body: Block,
        head: Span,
    },
    /// In a constraint, a type that cannot be read as an expression, such as `Rail[T]`.
    Type(Box<Type>),
    /// `sub <: sup` or `sup :> sub`.
    Subtype {
        sub: Box<Type>,
        sup: Box<Type>,
    },
    HasZero(Box<Type>),
    IsRef(Box<Type>),
}

/// `outer.new C[T](arguments) { body }`.
#[derive(Clone, Debug, PartialEq)]
pub struct New {
    pub outer: Option<Expr>,
    /// A `Named` type without arguments or constraint.
    pub class: Type,
    pub arguments: Vec<Expr>,
    pub body: Option<Vec<Member>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Closure {
    pub formals: Vec<Formal>,
    pub guard: Vec<Expr>,
    pub result: Option<Declared>,
    /// `=> e` is a block with no statements and the result `e`.
    pub body: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    /// `value` fits the suffix's type, or Long if there is none; a hexadecimal, octal or binary
    /// literal may instead fit the unsigned type of that width, and is then to be truncated.
    Integer {
        value: i128,
        suffix: IntegerSuffix,
    },
    Float(f32),
    Double(f64),
    Char(u16),
    /// UTF-16.
    String(Vec<u16>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerSuffix {
    /// A Long since X10 2.4, an Int before.
    None,
    /// A bare `u`: a ULong since X10 2.4, a UInt before.
    Unsigned,
    Byte,
    Short,
    Int,
    Long,
    UByte,
    UShort,
    UInt,
    ULong,
}

/// Declares operators with their spellings.
macro_rules! operators {
    ($name:ident { $($variant:ident $symbol:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant),*
        }

        impl $name {
            pub fn symbol(self) -> &'static str {
                match self {
                    $($name::$variant => $symbol),*
                }
            }

            pub fn from_symbol(symbol: &str) -> Option<$name> {
                match symbol {
                    $($symbol => Some($name::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

operators!(PrefixOperator {
    Plus "+" Minus "-" Not "!" Tilde "~" Caret "^" Bar "|" Ampersand "&" Star "*" Slash "/" Percent "%"
});

operators!(BinaryOperator {
    Add "+" Sub "-" Mul "*" Div "/" Rem "%" Power "**" Range ".."
    And "&" Or "|" Xor "^" AndAlso "&&" OrElse "||"
    Shl "<<" Shr ">>" UnsignedShr ">>>"
    Less "<" LessEqual "<=" Greater ">" GreaterEqual ">=" Equal "==" NotEqual "!="
    Arrow "->" LeftArrow "<-" Funnel "-<" LeftFunnel ">-" Bang "!" Diamond "<>" Bowtie "><"
    Tilde "~" NotTilde "!~"
});
