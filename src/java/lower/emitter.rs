//! Collects instructions in pieces, and lays those out in the order of the JVM's code.

use crate::source::Span;
use crate::vm::bytecode::{Function, Handler, Op, Pc, Reg};
use std::collections::BTreeMap;

/// Stands in a jump until the code is laid out.
pub type Label = Pc;

/// Pieces with higher keys come later. That of a block of the JVM's code is one more than its offset.
pub type PieceKey = u32;

struct Emitted {
    op: Op,
    span: Span,
    /// The label and the register of the code that catches what it throws.
    handler: Option<(Label, Reg)>,
    /// In the JVM's code.
    offset: u32,
    starts_statement: Option<Span>,
}

#[derive(Default)]
pub struct Emitter {
    pieces: BTreeMap<PieceKey, Vec<Emitted>>,
    current: PieceKey,
    labels: Vec<(PieceKey, usize)>,
    /// Those that were made within the current piece for a place in it, and have none yet.
    loose: Vec<Label>,
    /// No instruction before this one in the current piece may be changed, since a jump leads past it.
    last_label: usize,
    pub span: Span,
    pub handler: Option<(Label, Reg)>,
    pub offset: u32,
    pub starts_statement: Option<Span>,
}

impl Emitter {
    pub fn begin_piece(&mut self, key: PieceKey) {
        (self.current, self.last_label) = (key, 0);
    }

    pub fn emit(&mut self, op: Op) {
        let Emitter { span, handler, offset, .. } = *self;
        let emitted = Emitted { op, span, handler, offset, starts_statement: self.starts_statement.take() };
        self.pieces.entry(self.current).or_default().push(emitted);
    }

    /// For a place in the current piece.
    pub fn label(&mut self) -> Label {
        let label = self.label_of_piece();
        self.loose.push(label);
        label
    }

    /// Where an instruction cannot be lowered to its end, all its ways lead here.
    pub fn bind_loose_labels(&mut self) {
        std::mem::take(&mut self.loose).into_iter().for_each(|label| self.bind(label));
    }

    pub fn label_of_piece(&mut self) -> Label {
        self.labels.push(Default::default());
        self.labels.len() as Label - 1
    }

    pub fn bind(&mut self, label: Label) {
        self.loose.retain(|loose| *loose != label);
        self.last_label = self.pieces.entry(self.current).or_default().len();
        self.labels[label as usize] = (self.current, self.last_label);
    }

    pub fn label_here(&mut self) -> Label {
        let label = self.label();
        self.bind(label);
        label
    }

    /// Lets the last instruction write `to`, if it writes `from`. Says whether it does.
    pub fn redirect(&mut self, from: Reg, to: Reg) -> bool {
        let last = self.pieces.get_mut(&self.current).and_then(|piece| piece[self.last_label..].last_mut());
        match last.map(|last| &mut last.op) {
            Some(
                Op::Const { dst, .. }
                | Op::Move { dst, .. }
                | Op::Unary { dst, .. }
                | Op::Binary { dst, .. }
                | Op::Convert { dst, .. }
                | Op::Native { dst, .. }
                | Op::Call { dst, .. }
                | Op::CallVirtual { dst, .. }
                | Op::GetField { dst, .. }
                | Op::GetElement { dst, .. }
                | Op::NewRail { dst, .. },
            ) if *dst == from => *dst = to,
            _ => return false,
        }
        true
    }

    /// Fills in the code. Gives for each instruction its offset in the JVM's.
    pub fn finish(mut self, function: &mut Function) -> Vec<u32> {
        let keys: Vec<_> = self.pieces.keys().copied().collect();
        let (mut starts, mut length) = (BTreeMap::new(), 0);
        for (nth, key) in keys.iter().enumerate() {
            let piece = self.pieces.entry(*key).or_default();
            let falls_through = |last: &Emitted| matches!(last.op, Op::Jump { target } if Some(self.labels[target as usize]) == keys.get(nth + 1).map(|&next| (next, 0)));
            if piece.last().is_some_and(falls_through) {
                piece.pop();
            }
            starts.insert(*key, length);
            length += piece.len();
        }
        let place = |label: Label| (starts[&self.labels[label as usize].0] + self.labels[label as usize].1) as Pc;
        let mut offsets = Vec::new();
        for (pc, Emitted { mut op, span, handler, offset, starts_statement }) in
            (0..).zip(self.pieces.into_values().flatten())
        {
            if let Op::Jump { target } | Op::JumpIf { target, .. } | Op::WhenTest { retry: target, .. } = &mut op {
                *target = place(*target);
            }
            match (handler.map(|(label, exception)| (place(label), exception)), function.handlers.last_mut()) {
                (Some((target, _)), Some(last)) if (last.end, last.target) == (pc, target) => last.end += 1,
                (Some((target, exception)), _) => {
                    function.handlers.push(Handler { start: pc, end: pc + 1, target, exception })
                }
                (None, _) => {}
            }
            function.code.push(op);
            function.spans.push(span);
            function.statements.extend(starts_statement.map(|span| (pc, span)));
            offsets.push(offset);
        }
        offsets
    }
}
