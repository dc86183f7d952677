//! The syntax tree of both calculi.

use crate::source::Span;
use std::borrow::Cow;

/// Generated programs borrow their names.
pub type Name = Cow<'static, str>;

#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    pub parameters: Vec<Parameter>,
    pub body: Term,
}

impl From<Term> for Program {
    fn from(body: Term) -> Program {
        Program { parameters: Vec::new(), body }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub value: i64,
    pub place: Place,
}

/// Where a piece of syntax stands. All places are equal, so trees compare by their shape.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub span: Span,
    /// A sequence could be written here without parentheses of its own.
    pub takes_sequence: bool,
    /// The text ends in a `let`, which would swallow whatever is put after it.
    pub ends_in_let: bool,
}

impl PartialEq for Place {
    fn eq(&self, _: &Place) -> bool {
        true
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Place {
        Place { span, ..Place::default() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Value(Atom),
    Let {
        name: Name,
        bound: Box<Term>,
        body: Box<Term>,
    },
    /// At least two terms.
    Sequence(Vec<Term>),
    /// `makeClock`, or `newPhaser` with its bound.
    Make(Option<Atom>),
    Use(Verb, Atom),
    /// `next` or `awaitAll`.
    Await,
    Skip,
    Async {
        clocked: bool,
        grants: Vec<Grant>,
        body: Box<Term>,
    },
    Finish {
        clocked: bool,
        body: Box<Term>,
    },
    /// An opaque step.
    Call(Name),
    For {
        counter: Name,
        start: Formula,
        condition: Formula,
        body: Box<Term>,
    },
    While {
        condition: Formula,
        body: Box<Term>,
    },
    If {
        condition: Formula,
        then: Box<Term>,
        otherwise: Option<Box<Term>>,
    },
}

/// An operation on one clock or phaser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    /// `resume` or `arrive`.
    Arrive,
    Drop,
    Advance,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    Unit,
    Number(i64),
    Infinity,
    Name(Name, Place),
}

impl Atom {
    pub fn named(name: impl Into<Name>) -> Atom {
        Atom::Name(name.into(), Place::default())
    }
}

/// A clock, or a phaser with its bound, that an `async` hands to the new activity.
#[derive(Clone, Debug, PartialEq)]
pub struct Grant {
    pub barrier: Atom,
    pub bound: Option<Atom>,
}

/// Arithmetic and conditions. As in C, zero is false.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// `*`, the free choice.
    Any,
    Number(i64),
    Name(Name, Place),
    Call(Name),
    Not(Box<Formula>),
    Binary(Operator, Box<Formula>, Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Operator {
    /// Each with its text and its precedence, in the order of the variants.
    pub const TABLE: [(Operator, &str, u8); 13] = [
        (Operator::Or, "||", 1),
        (Operator::And, "&&", 2),
        (Operator::Equal, "==", 3),
        (Operator::Unequal, "!=", 3),
        (Operator::Less, "<", 4),
        (Operator::AtMost, "<=", 4),
        (Operator::Greater, ">", 4),
        (Operator::AtLeast, ">=", 4),
        (Operator::Add, "+", 5),
        (Operator::Subtract, "-", 5),
        (Operator::Multiply, "*", 6),
        (Operator::Divide, "/", 6),
        (Operator::Remainder, "%", 6),
    ];

    /// Divisors are known not to be zero.
    pub fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Operator::Or => (left != 0 || right != 0).into(),
            Operator::And => (left != 0 && right != 0).into(),
            Operator::Equal => (left == right).into(),
            Operator::Unequal => (left != right).into(),
            Operator::Less => (left < right).into(),
            Operator::AtMost => (left <= right).into(),
            Operator::Greater => (left > right).into(),
            Operator::AtLeast => (left >= right).into(),
            Operator::Add => left.saturating_add(right),
            Operator::Subtract => left.saturating_sub(right),
            Operator::Multiply => left.saturating_mul(right),
            Operator::Divide => left.saturating_div(right),
            Operator::Remainder => left.wrapping_rem(right),
        }
    }
}

impl From<Form> for Term {
    fn from(form: Form) -> Term {
        Term { form, place: Place::default() }
    }
}

impl Term {
    pub fn unit() -> Term {
        Form::Value(Atom::Unit).into()
    }

    /// The terms one after another, however few, without nested sequences.
    pub fn sequence(terms: impl IntoIterator<Item = Term>) -> Term {
        let mut flat = Vec::new();
        for term in terms {
            match term.form {
                Form::Sequence(inner) => flat.extend(inner),
                _ => flat.push(term),
            }
        }
        if flat.len() > 1 { Form::Sequence(flat).into() } else { flat.pop().unwrap_or_else(Term::unit) }
    }

    pub fn binding(name: impl Into<Name>, bound: Term, body: Term) -> Term {
        Form::Let { name: name.into(), bound: bound.into(), body: body.into() }.into()
    }

    pub fn spawn(grants: Vec<Grant>, body: Term) -> Term {
        Form::Async { clocked: false, grants, body: body.into() }.into()
    }

    pub fn finish(body: Term) -> Term {
        Form::Finish { clocked: false, body: body.into() }.into()
    }

    /// The number of terms in this one, itself included. Sequencing is free.
    pub fn size(&self) -> usize {
        usize::from(!matches!(self.form, Form::Sequence(_))) + self.children().map(Term::size).sum::<usize>()
    }

    pub fn children(&self) -> impl Iterator<Item = &Term> {
        let (many, last): (&[Term], _) = match &self.form {
            Form::Sequence(terms) => (terms, None),
            Form::Let { bound, body, .. } => (std::slice::from_ref(bound), Some(&**body)),
            Form::If { then, otherwise, .. } => (std::slice::from_ref(then), otherwise.as_deref()),
            Form::Async { body, .. }
            | Form::Finish { body, .. }
            | Form::For { body, .. }
            | Form::While { body, .. } => (&[], Some(&**body)),
            Form::Value(_) | Form::Make(_) | Form::Use(..) | Form::Await | Form::Skip | Form::Call(_) => (&[], None),
        };
        many.iter().chain(last)
    }

    /// A copy in which `replace` gives each child, from its position and its old self.
    pub fn map_children(&self, mut replace: impl FnMut(usize, &Term) -> Term) -> Term {
        let mut copy = self.clone();
        match &mut copy.form {
            Form::Sequence(terms) => {
                return Term::sequence(terms.iter().enumerate().map(|(position, term)| replace(position, term)));
            }
            Form::Let { bound: first, body: second, .. } | Form::If { then: first, otherwise: Some(second), .. } => {
                **first = replace(0, first);
                **second = replace(1, second);
            }
            Form::If { then: body, .. }
            | Form::Async { body, .. }
            | Form::Finish { body, .. }
            | Form::For { body, .. }
            | Form::While { body, .. } => **body = replace(0, body),
            Form::Value(_) | Form::Make(_) | Form::Use(..) | Form::Await | Form::Skip | Form::Call(_) => {}
        }
        copy
    }
}
