//! Prints the syntax that the parser reads.

use super::{Atom, Binder, Block, Op, Operand, Program, Signature, Slot, Type};
use std::fmt;

/// Prints parts of a program under a scope of lock names.
pub struct Printer<'a> {
    blocks: &'a [Block],
    scope: Vec<&'a str>,
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.blocks.iter().try_for_each(|block| Printer::new(&self.blocks, Vec::new()).block(block, out))
    }
}

impl<'a> Printer<'a> {
    pub fn new(blocks: &'a [Block], scope: Vec<&'a str>) -> Printer<'a> {
        Printer { blocks, scope }
    }

    fn block(&mut self, block: &'a Block, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{} {} {{", block.name, self.signature(&block.signature, 0))?;
        for instruction in &block.body {
            writeln!(out, "  {}", self.op(&instruction.op))?;
        }
        writeln!(out, "}}")
    }

    /// What is left of `signature` after its first `applied` binders, which must be in scope. Brings
    /// the others into scope.
    pub fn signature(&mut self, signature: &'a Signature, applied: usize) -> String {
        let binders = commas(signature.binders[applied..].iter().map(|binder| self.binder(binder)));
        let registers: Vec<_> = signature.registers.iter().map(|(r, ty)| format!("r{r}:{}", self.ty(ty))).collect();
        let forall = if binders.is_empty() { String::new() } else { format!("forall[{binders}].") };
        let requires = match &signature.requires[..] {
            [] => String::new(),
            locks => format!(" requires {{{}}}", self.locks(locks)),
        };
        format!("{forall}({}){requires}", registers.join(", "))
    }

    fn binder(&mut self, binder: &'a Binder) -> String {
        self.scope.push(&binder.name);
        match &binder.bounds {
            Some(bounds) => {
                format!("{}::({{{}}},{{{}}})", binder.name, self.locks(&bounds.lower), self.locks(&bounds.upper))
            }
            None => binder.name.clone(),
        }
    }

    fn locks(&self, slots: &[Slot]) -> String {
        commas(slots.iter().map(|&slot| self.scope[slot].to_owned()))
    }

    fn ty(&mut self, ty: &'a Type) -> String {
        match ty {
            Type::Int => "int".to_owned(),
            Type::LockValue(slot) => self.scope[*slot].to_owned(),
            Type::Tuple(cells, guard) => format!("<{}>^{}", self.types(cells), self.scope[*guard]),
            Type::Code(signature) => {
                let outer = self.scope.len();
                let text = self.signature(signature, 0);
                self.scope.truncate(outer);
                text
            }
        }
    }

    fn types(&mut self, types: &'a [Type]) -> String {
        commas(types.iter().map(|ty| self.ty(ty)))
    }

    pub fn operand(&mut self, operand: &'a Operand) -> String {
        let atom = match &operand.atom {
            Atom::Register(register) => format!("r{register}"),
            Atom::Int(number) => number.to_string(),
            Atom::Label(block) => self.blocks[*block].name.clone(),
            Atom::Uninitialised(ty) => format!("?{}", self.ty(ty)),
        };
        if operand.arguments.is_empty() { atom } else { format!("{atom}[{}]", self.locks(&operand.arguments)) }
    }

    /// A `newLock` brings its name into scope.
    pub fn op(&mut self, op: &'a Op) -> String {
        match op {
            Op::Move { to, value } => format!("r{to} := {}", self.operand(value)),
            Op::Arith { to, left, right } => format!("r{to} := r{left} + {}", self.operand(right)),
            Op::Branch { left, right, target } => {
                format!("if r{left} = {} jump {}", self.operand(right), self.operand(target))
            }
            Op::Fork(target) => format!("fork {}", self.operand(target)),
            Op::Malloc { to, cells, guard } => {
                format!("r{to} := malloc [{}]^{}", self.types(cells), self.scope[*guard])
            }
            Op::Load { to, tuple, cell } => format!("r{to} := {}[{cell}]", self.operand(tuple)),
            Op::Store { tuple, cell, value } => format!("r{tuple}[{cell}] := {}", self.operand(value)),
            Op::NewLock { binder, to } => format!("{}, r{to} := newLock", self.binder(binder)),
            Op::TestSetLock { to, lock } => format!("r{to} := testSetLock {}", self.operand(lock)),
            Op::Unlock(lock) => format!("unlock {}", self.operand(lock)),
            Op::Jump(target) => format!("jump {}", self.operand(target)),
            Op::Done => "done".to_owned(),
        }
    }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(",")
}
