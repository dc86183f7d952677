//! The operand stack.

use super::{Flow, Lowering, Stop};
use crate::vm::bytecode::{Op, Primitive, Reg, Regs, Value, arithmetic};
use std::rc::Rc;

/// Leaves room for the registers of the deepest stack that lowering builds.
const HIGHEST_REGISTER: usize = Reg::MAX as usize - 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Int,
    /// An `int` to the JVM, held as a Boolean. Fields, parameters and results of type `boolean` are such.
    Truth,
    Long,
    Float,
    Double,
    Reference,
}

impl Kind {
    pub fn of(descriptor: &str) -> Kind {
        match descriptor {
            "Z" => Kind::Truth,
            "B" | "C" | "S" | "I" => Kind::Int,
            "J" => Kind::Long,
            "F" => Kind::Float,
            "D" => Kind::Double,
            _ => Kind::Reference,
        }
    }

    /// In the JVM's words.
    pub fn size(self) -> usize {
        1 + usize::from(matches!(self, Kind::Long | Kind::Double))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Register(Reg),
    Constant(Value),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Identity {
    #[default]
    Unknown,
    This,
    /// An array with an initialiser, whose elements javac has checked.
    NewArray,
    /// The string that the `new` at this offset stands for. It has no value until its constructor has run.
    UnmadeString(u32),
}

#[derive(Clone)]
pub struct Entry {
    pub kind: Kind,
    pub place: Place,
    pub identity: Identity,
    /// The variable that it came from, and how often that was indexed.
    pub name: Option<(Rc<str>, u8)>,
}

#[derive(Default)]
pub struct Stack {
    pub entries: Vec<Entry>,
    /// The register of depth 0.
    pub base: usize,
    pub registers: usize,
}

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn depth(&self) -> usize {
        self.stack.entries.len()
    }

    pub(super) fn register_at(&mut self, depth: usize) -> Flow<Reg> {
        let register = self.stack.base + depth;
        self.stack.registers = self.stack.registers.max(register + 1);
        if register > HIGHEST_REGISTER {
            Err(Stop::Malformed("it needs too many registers"))
        } else {
            Ok(register as Reg)
        }
    }

    /// One that no entry uses, for the instructions up to the next push.
    pub(super) fn scratch(&mut self, nth: usize) -> Flow<Reg> {
        self.register_at(self.depth() + nth)
    }

    pub(super) fn push(&mut self, kind: Kind, place: Place) {
        self.stack.entries.push(Entry { kind, place, identity: Identity::Unknown, name: None });
    }

    pub(super) fn push_constant(&mut self, value: Value) {
        let kind = match value {
            Value::Boolean(_) => Kind::Truth,
            Value::Int(_) => Kind::Int,
            Value::Long(_) => Kind::Long,
            Value::Float(_) => Kind::Float,
            Value::Double(_) => Kind::Double,
            _ => Kind::Reference,
        };
        self.push(kind, Place::Constant(value));
    }

    pub(super) fn push_text(&mut self, text: &str) {
        let literal = self.linker.literal(text.encode_utf16().collect());
        self.push_constant(Value::Literal(literal));
    }

    /// Pushes what the instruction writes.
    pub(super) fn produce(&mut self, kind: Kind, op: impl FnOnce(Reg) -> Op) -> Flow {
        let dst = self.scratch(0)?;
        self.out.emit(op(dst));
        self.push(kind, Place::Register(dst));
        Ok(())
    }

    /// `nth` counts from the top.
    pub(super) fn peek(&mut self, nth: usize) -> Flow<&mut Entry> {
        let depth = self.depth().checked_sub(nth + 1).ok_or(Stop::Malformed("its stack is empty"))?;
        Ok(&mut self.stack.entries[depth])
    }

    pub(super) fn constant(&mut self, nth: usize) -> Flow<Option<Value>> {
        Ok(if let Place::Constant(value) = self.peek(nth)?.place { Some(value) } else { None })
    }

    pub(super) fn drop_entries(&mut self, count: usize) {
        self.stack.entries.truncate(self.depth().saturating_sub(count));
    }

    /// Gives the entry at `depth` the register that belongs to it.
    pub(super) fn settle(&mut self, depth: usize) -> Flow<Reg> {
        let dst = self.register_at(depth)?;
        match std::mem::replace(&mut self.stack.entries[depth].place, Place::Register(dst)) {
            Place::Register(src) if src == dst => {}
            Place::Register(src) => self.out.emit(Op::Move { dst, src }),
            Place::Constant(value) => self.out.emit(Op::Const { dst, value }),
        }
        Ok(dst)
    }

    /// Makes the nth entry from the top one of this kind.
    pub(super) fn coerce(&mut self, nth: usize, kind: Kind) -> Flow {
        let Entry { kind: actual, place, .. } = *self.peek(nth)?;
        let to = match (actual, kind) {
            _ if actual == kind => return Ok(()),
            (Kind::Int, Kind::Truth) => Primitive::Boolean,
            (Kind::Truth, Kind::Int) => Primitive::Int,
            _ => return Err(Stop::Malformed("an operand has the wrong type")),
        };
        let depth = self.depth() - 1 - nth;
        let place = match place {
            Place::Constant(value) => Place::Constant(arithmetic::convert(to, value)),
            Place::Register(src) => {
                let dst = self.register_at(depth)?;
                self.spare_copies_of(dst, depth + 1)?;
                self.out.emit(Op::Convert { to, dst, src });
                Place::Register(dst)
            }
        };
        (self.stack.entries[depth].kind, self.stack.entries[depth].place) = (kind, place);
        Ok(())
    }

    /// Before `register` is written: the entries from `depth` on that name it get their own.
    pub(super) fn spare_copies_of(&mut self, register: Reg, depth: usize) -> Flow {
        for depth in depth..self.depth() {
            if self.stack.entries[depth].place == Place::Register(register) {
                self.settle(depth)?;
            }
        }
        Ok(())
    }

    /// The register of the nth entry from the top, which stays there.
    pub(super) fn operand(&mut self, nth: usize, kind: Kind) -> Flow<Reg> {
        self.coerce(nth, kind)?;
        match self.peek(nth)?.place {
            Place::Register(register) => Ok(register),
            Place::Constant(_) => self.settle(self.depth() - 1 - nth),
        }
    }

    /// The deepest comes first. Their registers hold until the next instruction that writes one.
    pub(super) fn pop<const N: usize>(&mut self, kinds: [Kind; N]) -> Flow<[Reg; N]> {
        for (nth, kind) in kinds.into_iter().enumerate() {
            self.coerce(N - 1 - nth, kind)?;
        }
        let mut registers = [0; N];
        for (nth, kind) in kinds.into_iter().enumerate() {
            registers[nth] = self.operand(N - 1 - nth, kind)?;
        }
        self.give_away(N);
        Ok(registers)
    }

    /// Pops the arguments of a call into consecutive registers.
    pub(super) fn pop_arguments(&mut self, kinds: &[Kind]) -> Flow<Regs> {
        for (nth, &kind) in kinds.iter().rev().enumerate() {
            self.coerce(nth, kind)?;
        }
        let depth = self.depth() - kinds.len();
        let first = match kinds {
            &[only] => self.operand(0, only)?,
            _ => {
                (depth..self.depth()).try_for_each(|depth| self.settle(depth).map(drop))?;
                self.register_at(depth)?
            }
        };
        self.give_away(kinds.len());
        Ok(Regs { first, count: kinds.len() as u16 })
    }

    /// Drops entries whose values other code may keep.
    pub(super) fn give_away(&mut self, count: usize) {
        if self.stack.entries.iter().rev().take(count).any(|entry| entry.identity == Identity::This) {
            self.body.note_leak(self.out.offset);
        }
        self.drop_entries(count);
    }

    pub(super) fn duplicate(&mut self, nth: usize) -> Flow {
        let copy = self.peek(nth)?.clone();
        self.stack.entries.push(copy);
        Ok(())
    }

    /// How many entries below the first `skipped` make up so many words.
    pub(super) fn entries_in(&mut self, words: usize, skipped: usize) -> Flow<usize> {
        let (mut count, mut size) = (0, 0);
        while size < words {
            size += self.peek(skipped + count)?.kind.size();
            count += 1;
        }
        if size == words { Ok(count) } else { Err(Stop::Malformed("it splits a long or a double")) }
    }

    /// Replaces the top `count` entries by those of them with these indices.
    pub(super) fn rearrange(&mut self, count: usize, order: impl Iterator<Item = usize>) -> Flow {
        self.peek(count - 1)?;
        let depth = self.depth() - count;
        let mut moved: Vec<Entry> = order.map(|index| self.stack.entries[depth + index].clone()).collect();
        let (lowest, length) = (self.register_at(depth)?, moved.len());
        let mut moves = Vec::new();
        for (index, entry) in moved.iter_mut().enumerate() {
            let own = self.register_at(depth + index)?;
            if let Place::Register(src) = entry.place
                && src >= lowest
                && src != own
            {
                let aside = self.register_at(depth + length + index)?;
                self.out.emit(Op::Move { dst: aside, src });
                moves.push(Op::Move { dst: own, src: aside });
                entry.place = Place::Register(own);
            }
        }
        moves.into_iter().for_each(|op| self.out.emit(op));
        self.stack.entries.splice(depth.., moved);
        Ok(())
    }

    /// Before a jump: each entry goes to its own register, and a truth value becomes an Int.
    pub(super) fn flush(&mut self, kept: usize) -> Flow {
        for depth in 0..self.depth().saturating_sub(kept) {
            if self.stack.entries[depth].kind == Kind::Truth {
                self.coerce(self.depth() - 1 - depth, Kind::Int)?;
            }
            self.settle(depth)?;
        }
        Ok(())
    }
}
