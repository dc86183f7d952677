//! The code of a method: its blocks, locals, handlers and lines.

use super::emitter::{Label, PieceKey};
use super::instructions::targets;
use super::stack::{Entry, Identity, Kind, Place};
use super::{Flow, Lowering, Stop};
use crate::java::classes::{Method, Trouble};
use crate::java::descriptor::{self, THROWABLE};
use crate::java::link::{Constructor, Linker, Type};
use crate::java::places::Mention;
use crate::source::{FileId, Span};
use crate::vm::Watching;
use crate::vm::bytecode::{Function, FunctionId, Op, Pc, Primitive, Reg, Variable};
use cafebabe::MethodAccessFlags;
use cafebabe::attributes::{AttributeData, CodeData, LocalVariableEntry};
use cafebabe::bytecode::Opcode;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub const ASSERTIONS_DISABLED: &str = "$assertionsDisabled";
/// The pieces that sort exceptions come after all blocks.
const FIRST_DISPATCH: PieceKey = 1 << 20;

pub type Instructions<'c, 'a> = &'c [(usize, Opcode<'a>)];

#[derive(Default)]
pub struct Body {
    /// For each slot.
    registers: Vec<Reg>,
    /// The slots that hold truth values as such.
    truths: FxHashSet<u16>,
    keeps_this: bool,
    /// By their offsets, with the stack at their starts.
    blocks: FxHashMap<u32, (Label, Vec<Entry>)>,
    pending: BTreeSet<u32>,
    pub block_starts: FxHashSet<u32>,
    /// By the entries of the exception table that they go through.
    dispatches: indexmap::IndexMap<Vec<usize>, Label>,
    /// Where subroutines return to.
    pub returns: Vec<u32>,
    /// By their offsets, where steps start.
    pub steps: BTreeMap<u32, Label>,
    /// The register with the object whose monitor the method holds.
    pub monitor: Option<Reg>,
    file: Option<FileId>,
    pub line: Span,
    mentions: FxHashMap<(Span, String, u8, bool), usize>,
    first_leak: Option<u32>,
    loops: bool,
    /// The constructor that this one calls, and where.
    pub delegate: Option<(u32, FunctionId)>,
    /// The fields of `this` that a constructor sets, and where.
    pub stores: Vec<(u32, u16)>,
}

impl Body {
    pub fn note_leak(&mut self, offset: u32) {
        self.first_leak = Some(self.first_leak.map_or(offset, |first| first.min(offset)));
    }
}

pub fn instructions<'c, 'a>(code: &'c CodeData<'a>) -> Instructions<'c, 'a> {
    code.bytecode.as_ref().map_or(&[], |bytecode| &bytecode.opcodes)
}

/// By the offsets at which they start.
pub fn lines(code: &CodeData<'_>) -> BTreeMap<u32, u16> {
    let tables = code
        .attributes
        .iter()
        .filter_map(|it| if let AttributeData::LineNumberTable(table) = &it.data { Some(table) } else { None });
    tables.flatten().map(|entry| (entry.start_pc.into(), entry.line_number)).collect()
}

fn variables<'c, 'a>(code: &'c CodeData<'a>) -> impl Iterator<Item = &'c LocalVariableEntry<'a>> {
    let tables = code
        .attributes
        .iter()
        .filter_map(|it| if let AttributeData::LocalVariableTable(table) = &it.data { Some(table) } else { None });
    tables.flatten()
}

/// `assert false` is meant not to run, and so is left out.
fn is_assertion(start: Instructions<'_, '_>) -> bool {
    let [(_, Opcode::Getstatic(field)), _, (_, condition)] = start else { return false };
    let is_false = matches!(condition, Opcode::New(class) if class == "java/lang/AssertionError");
    field.name_and_type.name == ASSERTIONS_DISABLED && !is_false
}

/// The offsets and lines of a method's statements, each with whether it is an assertion. What javac adds is none.
fn statements(method: &Method<'_>, counts_all: bool) -> Vec<(u32, u16, bool)> {
    let Some(code) = method.code() else { return Vec::new() };
    let (lines, instructions) = (lines(code), instructions(code));
    let line_at = |offset: u32| lines.range(..=offset).next_back().map_or(1, |(_, line)| *line);
    let assertions = instructions.windows(3).filter(|three| is_assertion(three)).map(|three| three[0].0 as u32);
    let mut found: Vec<_> = assertions.map(|offset| (offset, line_at(offset), true)).collect();
    let is_made_up = method.has(MethodAccessFlags::SYNTHETIC) && !method.name().starts_with("lambda$")
        || ["<init>", "<clinit>", "values", "valueOf", "toString", "hashCode", "equals"].contains(&method.name())
            && lines.len() == 1;
    if counts_all && !is_made_up {
        let others: Vec<_> = lines.iter().filter(|(_, line)| found.iter().all(|it| it.1 != **line)).collect();
        found.extend(others.into_iter().map(|(&offset, &line)| (offset, line, false)));
    }
    found
}

/// Those of the sources count even where no call leads.
pub fn list_statements(linker: &mut Linker<'_, '_, '_>) -> Result<(), Trouble> {
    let (path, counts_all) = (linker.classes.path, linker.options.counts_every_statement);
    let own_file = linker.entry.class.source_path();
    for name in path.compiled_classes().filter(|_| counts_all || !linker.entry.is_one_of_many) {
        let Ok(class) = linker.classes.load(name) else { continue };
        // Every source counts among the program's files, since a constant may come from it.
        let file = linker.places.file(&class);
        let has_other_main = class.source_path() != own_file && class.methods().any(|method| method.name() == "main");
        for (_, line, is_assertion) in
            class.methods().filter(|_| !has_other_main).flat_map(|method| statements(&method, counts_all))
        {
            let span = linker.places.line(file, line);
            if !linker.places.is_only_braces(span) {
                linker.statement(span, is_assertion);
            }
        }
    }
    Ok(())
}

impl<'a> Lowering<'_, '_, '_, 'a> {
    /// The parameters get the first registers, one each.
    fn assign_registers(&mut self, method: &Method<'a>, code: &CodeData<'a>) -> Flow {
        let parameters = self.parameter_kinds(method);
        let instructions = instructions(code);
        let slots: Vec<u16> =
            parameters.iter().scan(0, |next, kind| Some(std::mem::replace(next, *next + kind.size() as u16))).collect();
        let mut others = parameters.len()..;
        let register =
            |slot| slots.iter().position(|&it| it == slot).or_else(|| others.next()).unwrap_or_default() as Reg;
        self.body.registers = (0..code.max_locals).map(register).collect();
        self.stack.base = others.start;
        self.stack.registers = others.start;

        let gives_truth = |opcode: &Opcode<'_>| match opcode {
            Opcode::Getfield(it) | Opcode::Getstatic(it) => it.name_and_type.descriptor == "Z",
            Opcode::Invokevirtual(it)
            | Opcode::Invokestatic(it)
            | Opcode::Invokespecial(it)
            | Opcode::Invokeinterface(it, _) => it.name_and_type.descriptor.ends_with(")Z"),
            _ => false,
        };
        let mut holds_truths: FxHashMap<u16, bool> =
            slots.iter().zip(&parameters).map(|(&slot, &kind)| (slot, kind == Kind::Truth)).collect();
        for (index, (offset, opcode)) in instructions.iter().enumerate() {
            if let Opcode::Istore(slot) | Opcode::Iinc(slot, _) = *opcode {
                let is_plain = matches!(opcode, Opcode::Istore(_))
                    && index > 0
                    && !self.body.block_starts.contains(&(*offset as u32));
                *holds_truths.entry(slot).or_insert(true) &= is_plain && gives_truth(&instructions[index - 1].1);
            }
        }
        self.body.truths = holds_truths.into_iter().filter(|(_, holds)| *holds).map(|(slot, _)| slot).collect();
        for (register, (slot, kind)) in (0..).zip(slots.iter().zip(parameters)) {
            if kind == Kind::Truth && !self.body.truths.contains(slot) {
                self.out.emit(Op::Convert { to: Primitive::Int, dst: register, src: register });
            }
        }
        self.body.keeps_this =
            !method.is_static() && !instructions.iter().any(|(_, it)| matches!(it, Opcode::Astore(0)));
        if !self.body.keeps_this {
            self.body.note_leak(0);
        }
        Ok(())
    }

    pub(super) fn local(&self, slot: u16) -> Flow<Reg> {
        self.body
            .registers
            .get(usize::from(slot))
            .copied()
            .ok_or(Stop::Malformed("it uses a local that it does not have"))
    }

    fn kind_of_local(&self, slot: u16, kind: Kind) -> Kind {
        if kind == Kind::Int && self.body.truths.contains(&slot) { Kind::Truth } else { kind }
    }

    pub(super) fn load_local(&mut self, slot: u16, kind: Kind) -> Flow {
        self.push(self.kind_of_local(slot, kind), Place::Register(self.local(slot)?));
        let offset = self.out.offset;
        let is_it = |it: &&LocalVariableEntry<'_>| {
            it.index == slot
                && (u32::from(it.start_pc)..u32::from(it.start_pc) + u32::from(it.length)).contains(&offset)
        };
        let code =
            self.method.as_ref().and_then(Method::code).filter(|_| kind == Kind::Reference && self.body.file.is_some());
        let name = code.and_then(|code| variables(code).find(is_it)).map(|it| (Rc::from(&*it.name), 0));
        let identity = if slot == 0 && self.body.keeps_this { Identity::This } else { Identity::Unknown };
        let top = self.peek(0)?;
        (top.name, top.identity) = (name, identity);
        Ok(())
    }

    pub(super) fn store_local(&mut self, slot: u16, kind: Kind) -> Flow {
        if let Identity::UnmadeString(_) = self.peek(0)?.identity {
            return super::unsupported("a `switch` with a `try` among the arguments of `new String`");
        }
        let dst = self.local(slot)?;
        self.coerce(0, self.kind_of_local(slot, kind))?;
        let (place, own) = (self.peek(0)?.place, self.register_at(self.depth() - 1)?);
        self.give_away(1);
        let is_named = self.stack.entries.iter().any(|entry| entry.place == Place::Register(dst));
        self.spare_copies_of(dst, 0)?;
        match place {
            Place::Register(src) if src == dst || src == own && !is_named && self.out.redirect(src, dst) => {}
            Place::Register(src) => self.out.emit(Op::Move { dst, src }),
            Place::Constant(value) => self.out.emit(Op::Const { dst, value }),
        }
        Ok(())
    }

    /// Narrows the span of the instructions that follow, within the line.
    pub(super) fn mention(&mut self, word: &str, indices: u8, is_write: bool) {
        if self.body.file.is_some() {
            let count = self.body.mentions.entry((self.body.line, word.into(), indices, is_write)).or_default();
            self.out.span = self.linker.places.within(self.body.line, Mention { word, indices, is_write }, *count);
            *count += 1;
        }
    }

    /// The label of the block at `offset`, which control reaches with the present stack. That has been flushed.
    pub(super) fn block(&mut self, offset: u32) -> Flow<Label> {
        self.body.loops |= offset <= self.out.offset;
        if !self.body.block_starts.contains(&offset) {
            return Err(Stop::Malformed("it jumps to no instruction"));
        }
        let Some((label, known)) = self.body.blocks.get_mut(&offset) else {
            let label = self.out.label_of_piece();
            self.body.blocks.insert(offset, (label, self.stack.entries.clone()));
            self.body.pending.insert(offset);
            return Ok(label);
        };
        if !known.iter().map(|it| it.kind).eq(self.stack.entries.iter().map(|it| it.kind)) {
            return Err(Stop::Malformed("two ways lead to one instruction with different stacks"));
        }
        for (known, entry) in
            known.iter_mut().zip(&self.stack.entries).filter(|(known, entry)| known.identity != entry.identity)
        {
            if [known.identity, entry.identity].contains(&Identity::This) {
                self.body.first_leak = Some(0);
            }
            known.identity = Identity::Unknown;
        }
        Ok(*label)
    }

    pub(super) fn jump(&mut self, offset: u32) -> Flow {
        self.flush(0)?;
        let target = self.block(offset)?;
        self.out.emit(Op::Jump { target });
        Err(Stop::Ends)
    }

    pub(super) fn lower_body(&mut self, method: &Method<'a>, code: &CodeData<'a>, is_library: bool) -> Flow {
        let (instructions, lines) = (instructions(code), lines(code));
        self.body.file = (!is_library).then(|| self.linker.places.file(&method.class));
        self.enter_line(lines.values().next().copied());
        let mut starts: FxHashSet<u32> =
            code.exception_table.iter().map(|entry| entry.handler_pc.into()).chain([0]).collect();
        for (index, (offset, opcode)) in instructions.iter().enumerate() {
            starts.extend(targets(*offset as u32, opcode));
            if let (Opcode::Jsr(_), Some(&(next, _))) = (opcode, instructions.get(index + 1)) {
                self.body.returns.push(next as u32);
                starts.insert(next as u32);
            }
        }
        self.body.block_starts =
            instructions.iter().map(|&(offset, _)| offset as u32).filter(|it| starts.contains(it)).collect();
        self.assign_registers(method, code)?;
        if method.has(MethodAccessFlags::SYNCHRONIZED) {
            self.enter_own_monitor(method)?;
        }
        let target = self.block(0)?;
        self.out.emit(Op::Jump { target });
        self.body.loops = false;

        let counted =
            if is_library { Vec::new() } else { statements(method, self.linker.options.counts_every_statement) };
        let mut dispatched = 0;
        loop {
            if let Some(start) = self.body.pending.pop_first() {
                let ended = self.lower_block(start, code, &lines, &counted);
                self.close_piece(ended)?;
            } else if let Some((entries, &label)) = self.body.dispatches.get_index(dispatched) {
                let entries = entries.clone();
                self.out.begin_piece(FIRST_DISPATCH + dispatched as PieceKey);
                self.out.bind(label);
                let ended = self.dispatch(code, &entries);
                self.close_piece(ended)?;
                dispatched += 1;
            } else {
                break;
            }
        }
        if method.name() == "<init>" {
            self.judge_stores();
        }
        Ok(())
    }

    fn enter_line(&mut self, line: Option<u16>) {
        self.body.line = match self.body.file {
            Some(file) => self.linker.places.line(file, line.unwrap_or(1)),
            None => self.linker.end_of_main,
        };
        self.out.span = self.body.line;
    }

    fn lower_block(
        &mut self,
        start: u32,
        code: &CodeData<'a>,
        lines: &BTreeMap<u32, u16>,
        counted: &[(u32, u16, bool)],
    ) -> Flow {
        let (label, entries) = self.body.blocks[&start].clone();
        self.stack.entries = entries;
        self.out.begin_piece(start + 1);
        self.out.bind(label);
        let instructions = instructions(code);
        let first = instructions.partition_point(|&(offset, _)| (offset as u32) < start);
        let mut rest = &instructions[first..];
        while let [(offset, opcode), later @ ..] = rest {
            let offset = *offset as u32;
            if offset != start && self.body.block_starts.contains(&offset) {
                return self.jump(offset);
            }
            self.out.offset = offset;
            self.cover(code, offset)?;
            if self.body.file.is_some() {
                self.enter_line(lines.range(..=offset).next_back().map(|(_, line)| *line));
                self.begin_statement(
                    lines.contains_key(&offset),
                    counted.iter().find(|it| it.0 == offset).map(|it| it.2),
                );
            }
            let next = later.first().filter(|(offset, _)| !self.body.block_starts.contains(&(*offset as u32)));
            let takes_next = self.lower_pair(opcode, next)?;
            if !takes_next {
                self.lower_instruction(opcode, later.first().map(|(offset, _)| *offset as u32))?;
            }
            rest = &later[usize::from(takes_next)..];
        }
        Err(Stop::Malformed("its code runs past the end"))
    }

    fn begin_statement(&mut self, starts_line: bool, is_assertion: Option<bool>) {
        if self.linker.places.is_only_braces(self.body.line) {
            return;
        }
        if starts_line {
            self.out.starts_statement = Some(self.body.line);
            if matches!(self.linker.options.watching, Watching::Statements | Watching::Lines(_)) {
                self.out.emit(Op::Statement);
            }
        }
        if let Some(is_assertion) = is_assertion {
            let statement = self.linker.statement(self.body.line, is_assertion);
            self.out.emit(Op::Reach { statement });
        }
    }

    /// The machine's handlers catch everything, so each set of the JVM's gets code that sorts exceptions.
    fn cover(&mut self, code: &CodeData<'a>, offset: u32) -> Flow {
        let covers = |index: &usize| {
            (code.exception_table[*index].start_pc.into()..code.exception_table[*index].end_pc.into()).contains(&offset)
        };
        let entries: Vec<usize> = (0..code.exception_table.len()).filter(covers).collect();
        self.body.loops |= entries.iter().any(|&index| u32::from(code.exception_table[index].handler_pc) <= offset);
        self.out.handler = match entries.is_empty() && self.body.monitor.is_none() {
            true => None,
            false => Some((
                *self.body.dispatches.entry(entries).or_insert_with(|| self.out.label_of_piece()),
                self.register_at(0)?,
            )),
        };
        Ok(())
    }

    fn dispatch(&mut self, code: &CodeData<'a>, entries: &[usize]) -> Flow {
        let (exception, loops) = (self.register_at(0)?, self.body.loops);
        self.out.handler = None;
        self.stack.entries.clear();
        self.push(Kind::Reference, Place::Register(exception));
        for entry in entries.iter().map(|&index| &code.exception_table[index]) {
            let target = self.block(entry.handler_pc.into())?;
            self.body.loops = loops;
            let Some(caught) = entry.catch_type.as_deref().filter(|&caught| caught != THROWABLE) else {
                self.out.emit(Op::Jump { target });
                return Err(Stop::Ends);
            };
            let (dst, class) = (self.scratch(0)?, self.linker.type_id(Type::Named(caught.into())));
            self.out.emit(Op::InstanceOf { dst, src: exception, class });
            self.out.emit(Op::JumpIf { condition: dst, expected: true, target });
        }
        self.leave_own_monitor()?;
        self.out.emit(Op::Throw { src: exception });
        Err(Stop::Ends)
    }

    /// A field is constant if it is set only while no other code has had the object.
    fn judge_stores(&mut self) {
        let Body { first_leak, loops, delegate, .. } = self.body;
        for (offset, field) in std::mem::take(&mut self.body.stores) {
            match delegate {
                _ if first_leak.is_some_and(|leak| leak <= offset || loops) => self.linker.note_change(field),
                Some((call, constructor)) if call <= offset || loops => {
                    self.linker.note_store_after(field, constructor)
                }
                _ => {}
            }
        }
        let constructor = Constructor { leaks: first_leak.is_some(), delegate: delegate.map(|(_, function)| function) };
        self.linker.constructors.insert(self.id, constructor);
    }

    /// `offsets` has that of each instruction.
    pub(super) fn name_variables(body: &Body, code: &CodeData<'a>, offsets: &[u32], function: &mut Function) {
        for entry in variables(code).filter(|_| body.file.is_some()) {
            let (start, descriptor) = (u32::from(entry.start_pc), entry.descriptor.to_string());
            let is_in_scope = |offset: &u32| (start..start + u32::from(entry.length)).contains(offset);
            let Some(first) = offsets.iter().position(is_in_scope) else { continue };
            let scope = first as Pc..(first + offsets[first..].iter().take_while(|it| is_in_scope(it)).count()) as Pc;
            let shown_as = descriptor::as_primitive(&descriptor)
                .map(|it| it.primitive)
                .filter(|it| matches!(it, Primitive::Boolean | Primitive::Char));
            let variable = |&register| Variable { name: entry.name.to_string(), register, scope, shown_as };
            function.variables.extend(body.registers.get(usize::from(entry.index)).map(variable));
        }
    }
}
