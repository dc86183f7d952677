//! From the typed tree to a kernel, by running the program once on symbols.
//!
//! Calls are inlined, each loop's body is run once for an unknown index, and both sides of a branch
//! are run. A value that is not affine is `Opaque`, which is an obstacle only where it matters.

mod calls;
mod constructors;
mod expressions;
mod heap;
mod loops;
mod overflow;
mod points;
mod statements;
mod value;

use super::algebra::{Formula, Names, Poly, Variable};
use super::kernel::{Kernel, Node};
use crate::source::{Diagnostic, SourceMap, Span};
use crate::x10::compile::tree::{Body, Label};
use crate::x10::compile::types::{ClassRef, FieldRef, MethodRef};
use crate::x10::compile::world::World;
use crate::x10::compile::{Request, SourceFinder, with_typed_trees};
use expressions::width;
use heap::{Site, Unstable};
use overflow::{Origin, Ranges};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;
use value::{Locals, Value};

/// Inlining can make a program exponentially larger, and each pair of accesses is examined.
const MAX_STEPS: usize = 1_000_000;
const MAX_ACCESSES: usize = 4000;
const MAX_DEPTH: usize = 600;

pub enum Refusal {
    /// The program is wrong, or a parameter is not one of its integer constants.
    Invalid(Vec<Diagnostic>),
    Unsupported(Diagnostic),
}

/// The error is what lies outside the fragment.
type Extracted<T> = Result<T, Diagnostic>;

pub fn extract(
    sources: &mut SourceMap,
    finder: &mut dyn SourceFinder,
    request: &Request,
    parameters: &[String],
) -> Result<Kernel, Refusal> {
    with_typed_trees(sources, finder, request, |world, main| kernel(world, main, request, parameters))
        .map_err(Refusal::Invalid)?
}

fn kernel(world: &mut World, main: MethodRef, request: &Request, parameters: &[String]) -> Result<Kernel, Refusal> {
    let (constants, widths) = constants(world, request, parameters).map_err(|error| Refusal::Invalid(vec![error]))?;
    let Some(body) = world.body(main) else { unreachable!("the program has been checked") };
    let (mut unstable, mut overflowing) = (Unstable::default(), FxHashSet::default());
    loop {
        let known = unstable.len() + overflowing.len();
        let mut extractor = Extractor {
            world,
            names: Names { parameters: parameters.to_vec(), indices: Vec::new() },
            statics: constants.clone(),
            sites: Vec::new(),
            unstable,
            ranges: Ranges::new(widths.clone()),
            overflowing,
            frame: Frame::new(body.clone(), Locals::new(), None),
            position: Position::default(),
            nodes: Vec::new(),
            active: Vec::new(),
            used: Used::default(),
            assumptions: BTreeSet::new(),
        };
        extractor.run_main(main).map_err(Refusal::Unsupported)?;
        (unstable, overflowing) = (extractor.unstable, extractor.overflowing);
        overflowing.extend(extractor.ranges.overflowing_at_small_sizes());
        if unstable.len() + overflowing.len() == known {
            let Extractor { nodes, names, ranges, assumptions, .. } = extractor;
            return Ok(Kernel { root: Node::sequence(nodes), names, headroom: ranges.headroom(), assumptions });
        }
    }
}

type Statics = FxHashMap<FieldRef, Value>;

/// The static fields whose initialisers do not count: parameters, and what `-D` sets. Also gives the
/// width of each parameter.
fn constants(world: &mut World, request: &Request, parameters: &[String]) -> Extracted<(Statics, Vec<u32>)> {
    let (mut constants, mut widths) = (Statics::default(), Vec::new());
    for field in world.defined_fields.clone() {
        constants.insert(field, expressions::constant(world.constant(field).as_ref()));
    }
    for (number, name) in parameters.iter().enumerate() {
        let field = world.defined_field("--param", name, request.files[0])?;
        let ty = world.field_type(field);
        let Some(bits) = width(&ty) else {
            let message = format!("--param {name}: a parameter must be a Long or an Int");
            return Err(Diagnostic::new(message).label(world[field].span, format!("this is a {}", world.show(&ty))));
        };
        widths.push(bits);
        if constants.insert(field, Value::Number(Variable::Parameter(number).into())).is_some() {
            return Err(Diagnostic::new(format!("--param {name}: it is already a parameter, or set by -D")));
        }
    }
    Ok((constants, widths))
}

struct Extractor<'w, 'a> {
    world: &'w mut World<'a>,
    names: Names,
    statics: Statics,
    sites: Vec<Site>,
    unstable: Unstable,
    ranges: Ranges,
    /// The results that an earlier run found to overflow.
    overflowing: FxHashSet<Origin>,
    frame: Frame,
    position: Position,
    /// The sequence that is being built.
    nodes: Vec<Node>,
    /// The methods that are being inlined.
    active: Vec<MethodRef>,
    used: Used,
    assumptions: BTreeSet<String>,
}

#[derive(Default)]
struct Used {
    steps: usize,
    accesses: usize,
    depth: usize,
    clocks: usize,
}

/// One call of a method or closure.
struct Frame {
    body: Rc<Body>,
    locals: Locals,
    /// In the library, the user's call that led here.
    caller: Option<Span>,
    /// The jumps that have skipped something, until their targets are reached.
    jumps: Vec<(Jump, Span)>,
}

impl Frame {
    fn new(body: Rc<Body>, locals: Locals, caller: Option<Span>) -> Frame {
        Frame { body, locals, caller, jumps: Vec::new() }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Jump {
    Break(Label),
    Continue(Label),
    Return,
}

/// What lies around the current point.
#[derive(Clone, Default)]
struct Position {
    indices: Vec<Variable>,
    /// These are at least zero.
    facts: Vec<Poly>,
    is_atomic: bool,
    statement: Span,
    /// The static field that is being initialised.
    initializing: Option<FieldRef>,
}

impl Extractor<'_, '_> {
    /// The nearest place in the user's own text.
    fn users(&self, span: Span) -> Span {
        self.frame.caller.unwrap_or(span)
    }

    /// The class's name if it is the library's. A program may use the same names for its own.
    fn library_name(&self, class: ClassRef) -> &str {
        if self.world.is_library(class) { &self.world[class].name } else { "" }
    }

    fn quote(&self, span: Span) -> String {
        let text = self.world.sources.text(span);
        let start: String = text.chars().take_while(|&c| c != '\n').take(80).collect();
        format!("`{start}{}`", if start.len() < text.len() { "..." } else { "" })
    }

    fn outside(&self, span: Span, what: &str) -> Diagnostic {
        let span = self.users(span);
        let label = if self.frame.caller.is_some() { format!("this leads to {what}") } else { what.to_string() };
        Diagnostic::new(format!("{} is outside the fragment that `prove` handles", self.quote(span))).label(span, label)
    }

    fn not_affine(&self, what: &str, span: Span) -> Diagnostic {
        let span = self.users(span);
        let within = if self.frame.caller.is_some() { " in" } else { "" };
        let why = Diagnostic::at(span, format!("{what}{within} {} is not affine", self.quote(span)));
        let places = self.overflowing.iter().map(|&(_, place)| place);
        match places.filter(|it| it.file == span.file && span.start <= it.start && it.end <= span.end).min() {
            Some(place) => why.note(format!("{} may overflow at a small size", self.quote(place))),
            None => why,
        }
    }

    fn count_access(&mut self, span: Span) -> Extracted<()> {
        self.used.accesses += 1;
        match self.used.accesses > MAX_ACCESSES {
            true => Err(self.outside(span, &format!("more than {MAX_ACCESSES} accesses, with calls inlined"))),
            false => Ok(()),
        }
    }

    /// Runs one level of the recursion over the program.
    fn deeper<T>(&mut self, span: Span, level: impl FnOnce(&mut Self) -> Extracted<T>) -> Extracted<T> {
        self.used.steps += 1;
        if self.used.steps > MAX_STEPS || self.used.depth == MAX_DEPTH {
            return Err(self.outside(span, "a program this large or deep, with calls inlined"));
        }
        self.used.depth += 1;
        let result = stacker::maybe_grow(256 << 10, 8 << 20, || level(self));
        self.used.depth -= 1;
        result
    }

    /// Builds a node of its own, and then puts the position back.
    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> Extracted<T>) -> Extracted<(Node, T)> {
        let (outer, position) = (std::mem::take(&mut self.nodes), self.position.clone());
        let result = build(self)?;
        self.position = position;
        Ok((Node::sequence(std::mem::replace(&mut self.nodes, outer)), result))
    }

    /// Runs what `jump` leaves. A jump is otherwise ignored, which only adds executions. Gives
    /// `None` if there was one, since then the state at the end is not the only possible one.
    fn target<T>(&mut self, jump: Jump, run: impl FnOnce(&mut Self) -> Extracted<T>) -> Extracted<Option<T>> {
        let start = self.nodes.len();
        let result = run(self)?;
        let exit = self.frame.jumps.iter().find(|(it, _)| *it == jump).map(|(_, span)| *span);
        self.frame.jumps.retain(|(it, _)| *it != jump);
        if exit.is_some() && self.nodes.len() > start {
            let parts = self.nodes.split_off(start);
            self.nodes.push(Node::Sequence { parts, exit });
        }
        Ok(exit.is_none().then_some(result))
    }

    /// Runs side 0 where the condition holds and side 1 elsewhere, and merges what they leave.
    fn branch(
        &mut self,
        condition: &Formula,
        span: Span,
        side: &mut dyn FnMut(&mut Self, usize) -> Extracted<Value>,
    ) -> Extracted<Value> {
        if let Some(only) = [Formula::TRUE, Formula::FALSE].iter().position(|it| it == condition) {
            return side(self, only);
        }
        let before = self.frame.locals.clone();
        let mut run = |this: &mut Self, number: usize, guard: &Formula| {
            this.nested(|this| {
                this.position.facts.extend(guard.facts());
                side(this, number)
            })
        };
        let (then, first) = run(self, 0, condition)?;
        let after_then = std::mem::replace(&mut self.frame.locals, before);
        let (otherwise, second) = run(self, 1, &condition.negated())?;
        for (local, value) in after_then {
            let merged = match self.frame.locals.remove(&local) {
                Some(other) => Value::merged(condition, value, other),
                None => value,
            };
            self.frame.locals.insert(local, merged);
        }
        if !then.is_empty() || !otherwise.is_empty() {
            let sides = Box::new([then, otherwise]);
            self.nodes.push(Node::Branch { condition: condition.clone(), span: self.users(span), sides });
        }
        Ok(Value::merged(condition, first, second))
    }
}
