//! Recursive descent, one function for each rule of the grammar in `docs/mil.md`.

use super::lexer::tokenize;
use super::{
    Atom, Binder, Block, Bounds, Incidental, Instruction, Op, Operand, Program, REGISTERS, Register, Signature, Slot,
    Type,
};
use crate::calculi::token::{Class, Token};
use crate::source::{Diagnostic, FileId, Span};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

/// Keeps every recursion over types shallow.
const MAX_TYPE_DEPTH: usize = 64;

const KEYWORDS: [&str; 11] =
    ["done", "forall", "fork", "if", "int", "jump", "malloc", "newLock", "requires", "testSetLock", "unlock"];

type Parsed<T> = Result<T, Diagnostic>;

pub fn parse(file: FileId, text: &str) -> Parsed<Program> {
    let tokens = tokenize(file, text)?;
    let labels = labels(&tokens);
    Parser { tokens, at: 0, labels, scope: IndexSet::new(), type_depth: 0 }.program()
}

/// The names of the blocks, found ahead because a jump may go forward. Nowhere else does a name stand
/// right before a signature.
fn labels<'a>(tokens: &[Token<'a>]) -> IndexSet<&'a str> {
    let starts_block = |at: usize| {
        let opens_signature = tokens.get(at + 1).is_some_and(|next| matches!(next.text, "(" | "forall"));
        is_name(&tokens[at]) && opens_signature
    };
    (0..tokens.len()).filter(|&at| starts_block(at)).map(|at| tokens[at].text).collect()
}

fn is_register(token: &Token) -> bool {
    token.text.strip_prefix('r').is_some_and(|digits| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit()))
}

fn is_name(token: &Token) -> bool {
    token.class == Class::Word && !is_register(token) && !KEYWORDS.contains(&token.text)
}

struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    labels: IndexSet<&'a str>,
    /// The lock names in scope; the index is the slot.
    scope: IndexSet<&'a str>,
    type_depth: usize,
}

impl<'a> Parser<'a> {
    fn program(mut self) -> Parsed<Program> {
        let mut blocks = Vec::new();
        let mut names = Vec::new();
        while self.peek().class != Class::End {
            let name = self.name("the name of a code block")?;
            if let Some(&first) = self.labels.get_index_of(name.text).and_then(|index| names.get(index)) {
                let message = format!("there are two blocks called `{}`", name.text);
                return Err(Diagnostic::at(name.span, message).label(first, "the first is here"));
            }
            names.push(name.span);
            blocks.push(self.block(name.text)?);
        }
        let main = self.labels.get_index_of("main").ok_or_else(|| {
            Diagnostic::at(self.peek().span, "the program has no block `main`")
                .note("execution starts at `main () { ... }`")
        })?;
        if blocks[main].signature != Signature::default() {
            return Err(Diagnostic::at(names[main], "`main` must have the type `()`")
                .note("the first thread starts without locks and with nothing in its registers"));
        }
        Ok(Program::new(blocks, main))
    }

    /// `eat forall[l].(r1:<l>^l) requires {l} { unlock r1; done }`
    fn block(&mut self, name: &str) -> Parsed<Block> {
        self.scope.clear();
        let signature = self.signature()?;
        self.expect("{")?;
        let mut body: Vec<Instruction> = Vec::new();
        loop {
            while self.eat(";") {}
            let start = self.peek();
            match (body.last().is_some_and(|last| last.op.ends_block()), start.text == "}") {
                (true, true) => break,
                (true, false) => return Err(self.unexpected("`}`").note("`jump` and `done` end a block")),
                (false, true) => return Err(Diagnostic::at(start.span, "a block must end with `jump` or `done`")),
                (false, false) => {}
            }
            let op = self.instruction()?;
            body.push(Instruction { op, span: Incidental(self.since(start)) });
            if !self.peek().starts_line && !matches!(self.peek().text, ";" | "}") {
                return Err(self.unexpected("`;` or the end of the line"));
            }
        }
        self.advance();
        Ok(Block { name: name.to_owned(), signature, body })
    }

    /// `forall[l].forall[m].(r1:int) requires {l}`. Leaves the binders in scope.
    fn signature(&mut self) -> Parsed<Signature> {
        let mut binders = Vec::new();
        while self.eat("forall") {
            binders.extend(self.list("[", "]", Self::binder)?);
            self.eat(".");
        }
        let mut seen = FxHashSet::default();
        let mut registers = self.list("(", ")", |parser| {
            let span = parser.peek().span;
            let register = parser.register()?;
            if !seen.insert(register) {
                return Err(Diagnostic::at(span, format!("r{register} is given two types")));
            }
            parser.expect(":")?;
            Ok((register, parser.ty()?))
        })?;
        registers.sort_by_key(|&(register, _)| register);
        let requires = if self.eat("requires") { self.locks()? } else { Vec::new() };
        Ok(Signature { binders, registers, requires })
    }

    /// `m` or `m::({l},{})`
    fn binder(&mut self) -> Parsed<Binder> {
        let name = self.name("a lock name")?;
        let mut binder = Binder::new(name.text, None);
        if self.eat("::") || self.eat(":") {
            self.expect("(")?;
            let lower = self.locks()?;
            self.expect(",")?;
            binder.bounds = Some(Bounds { lower, upper: self.locks()? });
            self.expect(")")?;
        }
        if !self.scope.insert(name.text) {
            return Err(Diagnostic::at(name.span, format!("a lock called `{}` is already in scope", name.text)));
        }
        Ok(Binder { span: Incidental(self.since(name)), ..binder })
    }

    /// `{l,m}`
    fn locks(&mut self) -> Parsed<Vec<Slot>> {
        let mut slots = self.list("{", "}", Self::lock)?;
        slots.sort_unstable();
        slots.dedup();
        Ok(slots)
    }

    fn lock(&mut self) -> Parsed<Slot> {
        let name = self.name("a lock name")?;
        self.scope.get_index_of(name.text).ok_or_else(|| {
            Diagnostic::at(name.span, format!("no lock called `{}` is in scope", name.text))
                .note("a lock name is introduced by an earlier `forall` or `newLock` of the same block")
        })
    }

    /// `int`, `l`, `<int,int>^l` or a signature
    fn ty(&mut self) -> Parsed<Type> {
        if self.type_depth == MAX_TYPE_DEPTH {
            return Err(Diagnostic::at(self.peek().span, format!("types nest at most {MAX_TYPE_DEPTH} deep")));
        }
        self.type_depth += 1;
        let ty = match self.peek().text {
            "int" => {
                self.advance();
                Type::Int
            }
            "<" => Type::Tuple(self.list("<", ">", Self::ty)?, self.guard()?),
            "forall" | "(" => {
                let outer = self.scope.len();
                let signature = self.signature()?;
                self.scope.truncate(outer);
                Type::Code(signature)
            }
            _ if is_name(&self.peek()) => Type::LockValue(self.lock()?),
            _ => return Err(self.unexpected("a type")),
        };
        self.type_depth -= 1;
        Ok(ty)
    }

    /// `^l`
    fn guard(&mut self) -> Parsed<Slot> {
        self.expect("^")?;
        self.lock()
    }

    fn instruction(&mut self) -> Parsed<Op> {
        if self.eat("done") {
            Ok(Op::Done)
        } else if self.eat("jump") {
            self.operand().map(Op::Jump)
        } else if self.eat("fork") {
            self.operand().map(Op::Fork)
        } else if self.eat("unlock") {
            self.operand().map(Op::Unlock)
        } else if self.eat("if") {
            let left = self.register()?;
            self.expect("=")?;
            let right = self.operand()?;
            self.expect("jump")?;
            Ok(Op::Branch { left, right, target: self.operand()? })
        } else if is_register(&self.peek()) {
            self.assignment()
        } else if is_name(&self.peek()) && matches!(self.tokens[self.at + 1].text, "," | ":" | "::") {
            let binder = self.binder()?;
            self.expect(",")?;
            let to = self.register()?;
            self.expect(":=")?;
            self.expect("newLock")?;
            Ok(Op::NewLock { binder, to })
        } else {
            Err(self.unexpected("an instruction"))
        }
    }

    /// The instructions that start with a register.
    fn assignment(&mut self) -> Parsed<Op> {
        let to = self.register()?;
        if let Some(cell) = self.cell()? {
            self.expect(":=")?;
            return Ok(Op::Store { tuple: to, cell, value: self.operand()? });
        }
        self.expect(":=")?;
        let start = self.peek();
        if self.eat("testSetLock") {
            return Ok(Op::TestSetLock { to, lock: self.operand()? });
        } else if self.eat("malloc") {
            return Ok(Op::Malloc { to, cells: self.list("[", "]", Self::ty)?, guard: self.guard()? });
        } else if self.eat("newLock") {
            return Err(
                Diagnostic::at(start.span, "the new lock needs a name").note(format!("write `l, r{to} := newLock`"))
            );
        }
        let value = self.operand()?;
        if let Some(cell) = self.cell()? {
            Ok(Op::Load { to, tuple: value, cell })
        } else if !self.eat("+") {
            Ok(Op::Move { to, value })
        } else if let (Atom::Register(left), []) = (value.atom, &value.arguments[..]) {
            Ok(Op::Arith { to, left, right: self.operand()? })
        } else {
            Err(Diagnostic::at(start.span, "the left operand of `+` must be a register"))
        }
    }

    /// `[2]`, if it is there.
    fn cell(&mut self) -> Parsed<Option<usize>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let span = self.peek().span;
        let cell = usize::try_from(self.number()?).ok().filter(|&cell| cell > 0);
        let cell = cell.ok_or_else(|| Diagnostic::at(span, "the cells of a tuple count from 1"))?;
        self.expect("]")?;
        Ok(Some(cell))
    }

    /// `r1`, `7`, `?int` or `eat[l,m]`
    fn operand(&mut self) -> Parsed<Operand> {
        let start = self.peek();
        let atom = if is_register(&start) {
            Atom::Register(self.register()?)
        } else if start.class == Class::Number {
            Atom::Int(self.number()?)
        } else if self.eat("?") {
            Atom::Uninitialised(Box::new(self.ty()?))
        } else {
            let name = self.name("a value")?.text;
            let missing = || Diagnostic::at(start.span, format!("there is no block called `{name}`"));
            Atom::Label(self.labels.get_index_of(name).ok_or_else(missing)?)
        };
        let mut arguments = Vec::new();
        while self.peek().text == "[" && self.tokens[self.at + 1].class != Class::Number {
            arguments.extend(self.list("[", "]", Self::lock)?);
        }
        Ok(Operand { atom, arguments })
    }

    fn register(&mut self) -> Parsed<Register> {
        if !is_register(&self.peek()) {
            return Err(self.unexpected("a register"));
        }
        let token = self.advance();
        let register = token.text[1..].parse().ok().filter(|&register| register < REGISTERS);
        register.ok_or_else(|| Diagnostic::at(token.span, format!("the last register is r{}", REGISTERS - 1)))
    }

    fn number(&mut self) -> Parsed<i64> {
        if self.peek().class != Class::Number {
            return Err(self.unexpected("a number"));
        }
        let token = self.advance();
        token.text.parse().map_err(|_| Diagnostic::at(token.span, "this is not a decimal number of 64 bits"))
    }

    fn name(&mut self, wanted: &str) -> Parsed<Token<'a>> {
        if is_name(&self.peek()) { Ok(self.advance()) } else { Err(self.unexpected(wanted)) }
    }

    fn list<T>(&mut self, open: &str, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn peek(&self) -> Token<'a> {
        self.tokens[self.at]
    }

    fn advance(&mut self) -> Token<'a> {
        self.at += 1;
        self.tokens[self.at - 1]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn since(&self, start: Token) -> Span {
        start.span.to(self.tokens[self.at - 1].span)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let token = self.peek();
        let found = match token.class {
            Class::End => "the end of the file".to_owned(),
            _ => format!("`{}`", token.text.chars().take(40).collect::<String>()),
        };
        Diagnostic::at(token.span, format!("expected {wanted}, found {found}"))
    }
}
