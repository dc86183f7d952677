//! Generated programs: trees of the statements that matter to clocks.

/// A variable that holds a clock. Printing renumbers them.
pub type Name = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    Make(Name),
    /// Gets a new clock from a method.
    Fetch(Name),
    /// The second name is another for the first.
    Alias(Name, Name),
    /// The same, by way of a method.
    Relay(Name, Name),
    Resume(Name),
    Advance(Name),
    Drop(Name),
    Phase(Name),
    ResumeAll,
    AdvanceAll,
    Throw,
    /// Divides by zero.
    Fail,
    Return,
    Break,

    // The rest have a body.
    Async(Vec<Name>),
    ClockedAsync,
    Finish,
    ClockedFinish,
    Atomic,
    At,
    /// The type system does not know the condition.
    If(bool),
    IfRegistered(Name),
    Twice,
    Catch,
    FinallyDrop(Name),
    Closure,
    /// The body is a method that gets every clock in scope.
    Method,
    /// The same, and it calls itself once.
    Recursion,
    /// The body overrides a method of an interface.
    Override,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub head: Head,
    pub body: Vec<Node>,
}

impl Head {
    pub fn around(self, body: Vec<Node>) -> Node {
        Node { head: self, body }
    }

    pub fn alone(self) -> Node {
        self.around(Vec::new())
    }

    pub fn has_body(&self) -> bool {
        use Head::*;
        let is_clock_operation = matches!(self, Resume(_) | Advance(_) | Drop(_) | Phase(_) | ResumeAll | AdvanceAll);
        !is_clock_operation && self.declared().is_none() && !matches!(self, Throw | Fail | Return | Break)
    }

    pub fn declared(&self) -> Option<Name> {
        match *self {
            Head::Make(name) | Head::Fetch(name) | Head::Alias(_, name) | Head::Relay(_, name) => Some(name),
            _ => None,
        }
    }

    fn used(&self) -> &[Name] {
        use Head::*;
        match self {
            Alias(name, _) | Relay(name, _) | Resume(name) | Advance(name) | Drop(name) | Phase(name) => {
                std::slice::from_ref(name)
            }
            IfRegistered(name) | FinallyDrop(name) => std::slice::from_ref(name),
            Async(names) => names,
            _ => &[],
        }
    }
}

pub fn size(block: &[Node]) -> usize {
    block.iter().map(|node| 1 + size(&node.body)).sum()
}

/// What X10's compiler allows at some point.
#[derive(Clone, Default)]
pub struct Scope {
    pub names: Vec<Name>,
    has_implicit_clock: bool,
    forbids_return: bool,
    is_in_loop: bool,
}

impl Scope {
    pub fn allows(&self, head: &Head) -> bool {
        match head {
            Head::ClockedAsync => self.has_implicit_clock,
            Head::Return => !self.forbids_return,
            Head::Break => self.is_in_loop,
            _ => head.used().iter().all(|name| self.names.contains(name)),
        }
    }

    pub fn inside(&self, head: &Head) -> Scope {
        let same = self.clone();
        match head {
            Head::Async(_) | Head::ClockedAsync | Head::At => Scope { forbids_return: true, is_in_loop: false, ..same },
            Head::ClockedFinish => Scope { has_implicit_clock: true, ..same },
            Head::Twice => Scope { is_in_loop: true, ..same },
            Head::Closure => Scope { forbids_return: false, is_in_loop: false, ..same },
            Head::Method | Head::Recursion | Head::Override => Scope { names: same.names, ..Scope::default() },
            _ => same,
        }
    }

    /// Moves on to the statement after `head`.
    pub fn pass(&mut self, head: &Head) {
        if self.allows(head) {
            self.names.extend(head.declared());
        }
    }
}
