//! What can be settled only once everything has been reached.

use super::{Linker, Marker, Routine, Type};
use crate::java::classes::Trouble;
use crate::java::descriptor::{PRIMITIVES, THROWABLE};
use crate::vm::bytecode::{ClassId, ExceptionLayout, Field, Function, FunctionId, Op, Program};

/// What a wait adds to the time: more than programs sleep as a rule, and less than they allow a test.
const MILLIS_OF_A_WAIT: u64 = 5000;

impl Linker<'_, '_, '_> {
    pub(super) fn finish(mut self) -> Result<Program, Trouble> {
        let mut throwable_field = |name: &str, descriptor: &str| {
            let field = self.classes.field(THROWABLE, name, descriptor)?;
            let number = self.field_number(&field)?;
            self.note_read(number);
            Ok(usize::from(number))
        };
        let (message, cause) = (
            throwable_field("detailMessage", "Ljava/lang/String;")?,
            throwable_field("cause", "Ljava/lang/Throwable;")?,
        );
        let nothing = self.type_id(Type::Marker(Marker::Nothing));
        let assertion_error = self.type_id(Type::Marker(Marker::FailedAssertion));
        let clock_use = self.type_id(Type::Named("x10mc/Instructions$PhaserMisuse".into()));
        self.program.primitive_classes = [nothing; _];
        for of in &PRIMITIVES {
            self.program.primitive_classes[of.primitive as usize] = self.type_id(Type::Cached(of.box_class));
        }
        let slots = self.lay_out()?;
        let targets = self.only_targets();
        let keep_this: Vec<_> = (0..self.routines.len() as u32).map(|id| !self.leaks(FunctionId(id))).collect();
        for (function, keeps_this) in self.program.functions.iter_mut().zip(keep_this) {
            function.field_numbers = function.code.iter().map(|op| field_number(op, keeps_this)).collect();
            function.code.iter_mut().for_each(|op| settle_field(op, &slots));
            call_directly(function, &targets);
        }
        self.write_copiers();

        let mut program = self.program;
        program.classes.iter_mut().for_each(|class| class.methods.sort());
        program.exceptions = ExceptionLayout {
            assertion_error,
            clock_use,
            multiple: nothing,
            wrapped: nothing,
            cause_field: slots[cause].unwrap_or_default(),
            message_field: slots[message].unwrap_or_default(),
            exceptions_field: 0,
        };
        (program.clock_class, program.exception_rail_class) = (nothing, nothing);
        program.literals = self.literals.into_iter().collect();
        program.statements = self.statements.into_values().collect();
        program.wait_millis = Some(MILLIS_OF_A_WAIT);
        program.assumptions.insert(0, format!("the library of JDK {}", self.classes.path.jdk_version()));
        Ok(program)
    }

    /// For each selector, the function that all receivers select.
    fn only_targets(&self) -> Vec<Option<FunctionId>> {
        let mut all = vec![Vec::new(); self.selectors.len()];
        for &(selector, function) in self.program.classes.iter().flat_map(|class| &class.methods) {
            all[selector.0 as usize].push(function);
        }
        all.into_iter()
            .map(|targets| targets.first().copied().filter(|first| targets.iter().all(|it| it == first)))
            .collect()
    }

    /// Those for objects with fields have been lowered to an allocation alone.
    fn write_copiers(&mut self) {
        for (routine, function) in self.routines.iter().zip(&mut self.program.functions) {
            let (Routine::Builtin(ClassId(class), name, _), &[Op::New { dst: copy, .. }, last]) =
                (routine, &function.code[..])
            else {
                continue;
            };
            let (value, count) = (function.registers, self.program.classes[*class as usize].fields.len() as u16);
            if name == "x10mcCopy" {
                // The copy has a monitor of its own.
                let fields = &self.program.classes[*class as usize].fields;
                let copied = (0..count).filter(|&field| {
                    !["monitorOwner", "monitorHolds", "monitorWaiters"]
                        .contains(&fields[usize::from(field)].name.as_str())
                });
                let moves = copied.flat_map(|field| {
                    [Op::GetField { dst: value, object: 0, field }, Op::SetField { object: copy, field, src: value }]
                });
                function.code = function.code[..1].iter().copied().chain(moves).chain([last]).collect();
                function.spans = vec![function.spans[0]; function.code.len()];
                function.registers += 1;
                let number = |op: &Op| {
                    if let Op::GetField { field, .. } = *op {
                        fields[usize::from(field)].number
                    } else {
                        Field::UNSHARED
                    }
                };
                function.field_numbers = function.code.iter().map(number).collect();
            }
        }
    }
}

fn field_number(op: &Op, keeps_this: bool) -> u16 {
    match *op {
        Op::GetField { object, field, .. } | Op::SetField { object, field, .. } if object != 0 || !keeps_this => field,
        _ => Field::UNSHARED,
    }
}

fn settle_field(op: &mut Op, slots: &[Option<u16>]) {
    if let Op::GetField { field, object, .. } | Op::SetField { field, object, .. } = op {
        match slots[usize::from(*field)] {
            Some(slot) => *field = slot,
            None => *op = Op::NullCheck { src: *object },
        }
    }
}

/// Each virtual call comes after a check of its receiver, which is kept only for a direct call.
fn call_directly(function: &mut Function, targets: &[Option<FunctionId>]) {
    for pc in 1..function.code.len() {
        let Op::CallVirtual { dst, selector, args } = function.code[pc] else { continue };
        match (targets[selector.0 as usize], function.code[pc - 1]) {
            (Some(target), _) => function.code[pc] = Op::Call { dst, function: target, args },
            (None, Op::NullCheck { src }) if src == args.first => {
                function.code[pc - 1] = Op::Jump { target: pc as u32 }
            }
            (None, _) => {}
        }
    }
}
