//! Each of the JVM's instructions.

use super::arithmetic::Relation;
use super::calls::Dispatch;
use super::stack::{Identity, Kind, Place};
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::descriptor::{self, CLASS, STRING};
use crate::java::link::Type;
use crate::vm::bytecode::{BinaryOp, Op, Primitive, Value};
use cafebabe::bytecode::{Opcode, PrimitiveArrayType};
use cafebabe::constant_pool::{LiteralConstant, Loadable, ObjectArrayType};

fn target(offset: u32, distance: i32) -> u32 {
    offset.wrapping_add_signed(distance)
}

/// How a conditional jump compares, the kind of its operands, whether it has only one, and how far it goes.
fn condition(opcode: &Opcode<'_>) -> Option<(Relation, Kind, bool, i32)> {
    use Relation::{Equal, Greater, GreaterEqual, Less, LessEqual, Unequal};
    Some(match *opcode {
        Opcode::Ifeq(distance) => (Equal, Kind::Int, true, distance),
        Opcode::Ifne(distance) => (Unequal, Kind::Int, true, distance),
        Opcode::Iflt(distance) => (Less, Kind::Int, true, distance),
        Opcode::Ifle(distance) => (LessEqual, Kind::Int, true, distance),
        Opcode::Ifgt(distance) => (Greater, Kind::Int, true, distance),
        Opcode::Ifge(distance) => (GreaterEqual, Kind::Int, true, distance),
        Opcode::Ifnull(distance) => (Equal, Kind::Reference, true, distance),
        Opcode::Ifnonnull(distance) => (Unequal, Kind::Reference, true, distance),
        Opcode::IfIcmpeq(distance) => (Equal, Kind::Int, false, distance),
        Opcode::IfIcmpne(distance) => (Unequal, Kind::Int, false, distance),
        Opcode::IfIcmplt(distance) => (Less, Kind::Int, false, distance),
        Opcode::IfIcmple(distance) => (LessEqual, Kind::Int, false, distance),
        Opcode::IfIcmpgt(distance) => (Greater, Kind::Int, false, distance),
        Opcode::IfIcmpge(distance) => (GreaterEqual, Kind::Int, false, distance),
        Opcode::IfAcmpeq(distance) => (Equal, Kind::Reference, false, distance),
        Opcode::IfAcmpne(distance) => (Unequal, Kind::Reference, false, distance),
        _ => return None,
    })
}

/// The cases of a switch and its default, with how far they go.
fn cases(opcode: &Opcode<'_>) -> Option<(Vec<(i32, i32)>, i32)> {
    match opcode {
        Opcode::Lookupswitch(table) => Some((table.match_offsets.clone(), table.default)),
        Opcode::Tableswitch(table) => {
            Some(((table.low..=table.high).zip(table.jumps.iter().copied()).collect(), table.default))
        }
        _ => None,
    }
}

/// The offsets that the instruction at `offset` can jump to.
pub fn targets(offset: u32, opcode: &Opcode<'_>) -> Vec<u32> {
    let distances = match (opcode, condition(opcode), cases(opcode)) {
        (&(Opcode::Goto(distance) | Opcode::Jsr(distance)), ..) | (_, Some((.., distance)), _) => vec![distance],
        (.., Some((cases, default))) => cases.into_iter().map(|(_, distance)| distance).chain([default]).collect(),
        _ => Vec::new(),
    };
    distances.into_iter().map(|distance| target(offset, distance)).collect()
}

/// The kind of its operands, and what it gives if one is NaN.
fn comparison(opcode: &Opcode<'_>) -> Option<(Kind, i32)> {
    Some(match opcode {
        Opcode::Lcmp => (Kind::Long, 0),
        Opcode::Fcmpl => (Kind::Float, -1),
        Opcode::Fcmpg => (Kind::Float, 1),
        Opcode::Dcmpl => (Kind::Double, -1),
        Opcode::Dcmpg => (Kind::Double, 1),
        _ => return None,
    })
}

fn class_name(of: &ObjectArrayType<'_>) -> String {
    match of {
        ObjectArrayType::ArrayType(descriptor) => descriptor.to_string(),
        ObjectArrayType::BinaryName(name) => name.to_string(),
    }
}

fn element(of: &PrimitiveArrayType) -> &'static str {
    match of {
        PrimitiveArrayType::Boolean => "Z",
        PrimitiveArrayType::Char => "C",
        PrimitiveArrayType::Float => "F",
        PrimitiveArrayType::Double => "D",
        PrimitiveArrayType::Byte => "B",
        PrimitiveArrayType::Short => "S",
        PrimitiveArrayType::Int => "I",
        PrimitiveArrayType::Long => "J",
    }
}

/// The JVM's variant of UTF-8, which can hold half a surrogate pair.
pub fn units_of(bytes: &[u8]) -> Vec<u16> {
    let mut units: Vec<u16> = Vec::new();
    for &byte in bytes {
        match (byte, units.last_mut()) {
            (0x80..0xc0, Some(unit)) => *unit = *unit << 6 | u16::from(byte & 0x3f),
            (0xe0.., _) => units.push((byte & 0x0f).into()),
            (0xc0.., _) => units.push((byte & 0x1f).into()),
            _ => units.push(byte.into()),
        }
    }
    units
}

impl<'a> Lowering<'_, '_, '_, 'a> {
    pub(super) fn push_literal(&mut self, literal: &LiteralConstant<'_>) {
        let value = match literal {
            LiteralConstant::Integer(number) => Value::Int(*number),
            LiteralConstant::Long(number) => Value::Long(*number),
            LiteralConstant::Float(number) => Value::Float(*number),
            LiteralConstant::Double(number) => Value::Double(*number),
            LiteralConstant::String(text) => Value::Literal(self.linker.literal(text.encode_utf16().collect())),
            LiteralConstant::StringBytes(bytes) => Value::Literal(self.linker.literal(units_of(bytes))),
        };
        self.push_constant(value);
    }

    /// Two instructions that are far cheaper together. Says whether they are such.
    pub(super) fn lower_pair(&mut self, first: &Opcode<'a>, second: Option<&(usize, Opcode<'a>)>) -> Flow<bool> {
        let Some((offset, second)) = second else { return Ok(false) };
        let asked = match second {
            Opcode::Invokevirtual(method) if method.class_name == CLASS => &*method.name_and_type.name,
            _ => "",
        };
        match (first, comparison(first), condition(second), asked) {
            (_, Some((kind, unordered)), Some((relation, Kind::Int, true, distance)), _) => {
                self.branch(relation, kind, unordered, target(*offset as u32, distance))?;
            }
            (
                Opcode::Ldc(Loadable::ClassInfo(_)) | Opcode::LdcW(Loadable::ClassInfo(_)),
                ..,
                "desiredAssertionStatus",
            ) => {
                self.push_constant(Value::Boolean(true));
            }
            (Opcode::Invokevirtual(method) | Opcode::Invokeinterface(method, _), .., "getName")
                if (&*method.name_and_type.name, &*method.name_and_type.descriptor)
                    == ("getClass", "()Ljava/lang/Class;") =>
            {
                let [src] = self.pop([Kind::Reference])?;
                self.produce(Kind::Reference, |dst| Op::TypeName { dst, src })?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `next` is the offset of the instruction after it.
    pub(super) fn lower_instruction(&mut self, opcode: &Opcode<'a>, next: Option<u32>) -> Flow {
        use BinaryOp::{Add, And, Div, Mul, Or, Rem, Shl, Shr, Sub, UnsignedShr, Xor};
        use Kind::{Double, Float, Int, Long, Reference};
        let offset = self.out.offset;
        if let Some((relation, kind, is_unary, distance)) = condition(opcode) {
            if is_unary {
                self.push_constant(if kind == Int { Value::Int(0) } else { Value::Null });
            }
            return self.branch(relation, kind, 0, target(offset, distance));
        }
        if let Some((cases, default)) = cases(opcode) {
            let cases = cases.into_iter().filter(|&(_, distance)| distance != default);
            self.switch(cases.map(|(key, distance)| (key, target(offset, distance))).collect())?;
            return self.jump(target(offset, default));
        }
        if let Some((kind, unordered)) = comparison(opcode) {
            return self.compare(kind, unordered);
        }
        let constant = match *opcode {
            Opcode::AconstNull => Some(Value::Null),
            Opcode::IconstM1 => Some(Value::Int(-1)),
            Opcode::Iconst0 => Some(Value::Int(0)),
            Opcode::Iconst1 => Some(Value::Int(1)),
            Opcode::Iconst2 => Some(Value::Int(2)),
            Opcode::Iconst3 => Some(Value::Int(3)),
            Opcode::Iconst4 => Some(Value::Int(4)),
            Opcode::Iconst5 => Some(Value::Int(5)),
            Opcode::Bipush(number) => Some(Value::Int(number.into())),
            Opcode::Sipush(number) => Some(Value::Int(number.into())),
            Opcode::Lconst0 => Some(Value::Long(0)),
            Opcode::Lconst1 => Some(Value::Long(1)),
            Opcode::Fconst0 => Some(Value::Float(0.0)),
            Opcode::Fconst1 => Some(Value::Float(1.0)),
            Opcode::Fconst2 => Some(Value::Float(2.0)),
            Opcode::Dconst0 => Some(Value::Double(0.0)),
            Opcode::Dconst1 => Some(Value::Double(1.0)),
            _ => None,
        };
        if let Some(value) = constant {
            self.push_constant(value);
            return Ok(());
        }
        match opcode {
            Opcode::Nop => Ok(()),
            Opcode::Ldc(loadable) | Opcode::LdcW(loadable) | Opcode::Ldc2W(loadable) => match loadable {
                Loadable::LiteralConstant(literal) => {
                    self.push_literal(literal);
                    Ok(())
                }
                Loadable::ClassInfo(class) => self.push_mirror(&descriptor::of_class(class)),
                Loadable::MethodHandle(_) | Loadable::MethodType(_) | Loadable::Dynamic(_) => {
                    unsupported("method handles")
                }
            },

            Opcode::Iload(slot) => self.load_local(*slot, Int),
            Opcode::Lload(slot) => self.load_local(*slot, Long),
            Opcode::Fload(slot) => self.load_local(*slot, Float),
            Opcode::Dload(slot) => self.load_local(*slot, Double),
            Opcode::Aload(slot) => self.load_local(*slot, Reference),
            Opcode::Istore(slot) => self.store_local(*slot, Int),
            Opcode::Lstore(slot) => self.store_local(*slot, Long),
            Opcode::Fstore(slot) => self.store_local(*slot, Float),
            Opcode::Dstore(slot) => self.store_local(*slot, Double),
            Opcode::Astore(slot) => self.store_local(*slot, Reference),
            Opcode::Iinc(slot, amount) => {
                self.spare_copies_of(self.local(*slot)?, 0)?;
                self.load_local(*slot, Int)?;
                self.push_constant(Value::Int((*amount).into()));
                self.binary(Add, Int)?;
                self.store_local(*slot, Int)
            }

            Opcode::Pop | Opcode::Pop2 => {
                let count = self.entries_in(if matches!(opcode, Opcode::Pop) { 1 } else { 2 }, 0)?;
                self.drop_entries(count);
                Ok(())
            }
            Opcode::Dup => self.copy_words(1, 0),
            Opcode::DupX1 => self.copy_words(1, 1),
            Opcode::DupX2 => self.copy_words(1, 2),
            Opcode::Dup2 => self.copy_words(2, 0),
            Opcode::Dup2X1 => self.copy_words(2, 1),
            Opcode::Dup2X2 => self.copy_words(2, 2),
            Opcode::Swap => self.rearrange(2, [1, 0].into_iter()),

            Opcode::Iadd => self.binary(Add, Int),
            Opcode::Ladd => self.binary(Add, Long),
            Opcode::Fadd => self.binary(Add, Float),
            Opcode::Dadd => self.binary(Add, Double),
            Opcode::Isub => self.binary(Sub, Int),
            Opcode::Lsub => self.binary(Sub, Long),
            Opcode::Fsub => self.binary(Sub, Float),
            Opcode::Dsub => self.binary(Sub, Double),
            Opcode::Imul => self.binary(Mul, Int),
            Opcode::Lmul => self.binary(Mul, Long),
            Opcode::Fmul => self.binary(Mul, Float),
            Opcode::Dmul => self.binary(Mul, Double),
            Opcode::Idiv => self.binary(Div, Int),
            Opcode::Ldiv => self.binary(Div, Long),
            Opcode::Fdiv => self.binary(Div, Float),
            Opcode::Ddiv => self.binary(Div, Double),
            Opcode::Irem => self.binary(Rem, Int),
            Opcode::Lrem => self.binary(Rem, Long),
            Opcode::Frem => self.binary(Rem, Float),
            Opcode::Drem => self.binary(Rem, Double),
            Opcode::Iand => self.binary(And, Int),
            Opcode::Land => self.binary(And, Long),
            Opcode::Ior => self.binary(Or, Int),
            Opcode::Lor => self.binary(Or, Long),
            Opcode::Ixor => self.binary(Xor, Int),
            Opcode::Lxor => self.binary(Xor, Long),
            Opcode::Ishl => self.binary(Shl, Int),
            Opcode::Lshl => self.binary(Shl, Long),
            Opcode::Ishr => self.binary(Shr, Int),
            Opcode::Lshr => self.binary(Shr, Long),
            Opcode::Iushr => self.binary(UnsignedShr, Int),
            Opcode::Lushr => self.binary(UnsignedShr, Long),
            Opcode::Ineg => self.negate(Int),
            Opcode::Lneg => self.negate(Long),
            Opcode::Fneg => self.negate(Float),
            Opcode::Dneg => self.negate(Double),
            Opcode::I2l => self.convert(Int, Long),
            Opcode::I2f => self.convert(Int, Float),
            Opcode::I2d => self.convert(Int, Double),
            Opcode::L2i => self.convert(Long, Int),
            Opcode::L2f => self.convert(Long, Float),
            Opcode::L2d => self.convert(Long, Double),
            Opcode::F2i => self.convert(Float, Int),
            Opcode::F2l => self.convert(Float, Long),
            Opcode::F2d => self.convert(Float, Double),
            Opcode::D2i => self.convert(Double, Int),
            Opcode::D2l => self.convert(Double, Long),
            Opcode::D2f => self.convert(Double, Float),
            Opcode::I2b => self.narrow(Primitive::Byte),
            Opcode::I2c => self.narrow(Primitive::Char),
            Opcode::I2s => self.narrow(Primitive::Short),

            Opcode::Goto(distance) => self.jump(target(offset, *distance)),
            Opcode::Jsr(distance) => {
                self.push(Reference, Place::Constant(Value::Int(next.unwrap_or_default() as i32)));
                self.jump(target(offset, *distance))
            }
            Opcode::Ret(slot) => {
                self.push(Int, Place::Register(self.local(*slot)?));
                self.switch(self.body.returns.iter().map(|&next| (next as i32, next)).collect())?;
                unsupported("a return from no subroutine")
            }
            Opcode::Return
            | Opcode::Ireturn
            | Opcode::Lreturn
            | Opcode::Freturn
            | Opcode::Dreturn
            | Opcode::Areturn => {
                let result = self.method.as_ref().map(|method| descriptor::signature(method.descriptor()).1.to_owned());
                self.return_with(&result.unwrap_or_default())
            }
            Opcode::Athrow => {
                let [src] = self.pop([Reference])?;
                self.out.emit(Op::Throw { src });
                Err(Stop::Ends)
            }

            Opcode::Iaload | Opcode::Baload | Opcode::Caload | Opcode::Saload => self.load_element(Int),
            Opcode::Laload => self.load_element(Long),
            Opcode::Faload => self.load_element(Float),
            Opcode::Daload => self.load_element(Double),
            Opcode::Aaload => self.load_element(Reference),
            Opcode::Iastore | Opcode::Bastore | Opcode::Castore | Opcode::Sastore => self.store_element(Int),
            Opcode::Lastore => self.store_element(Long),
            Opcode::Fastore => self.store_element(Float),
            Opcode::Dastore => self.store_element(Double),
            Opcode::Aastore => self.check_store().and_then(|()| self.store_element(Reference)),
            Opcode::Arraylength => self.array_length(),
            Opcode::Newarray(of) => self.new_array(&format!("[{}", element(of))),
            Opcode::Anewarray(of) => self.new_array(&format!("[{}", descriptor::of_class(&class_name(of)))),
            Opcode::Multianewarray(of, dimensions) => self.new_arrays(&class_name(of), (*dimensions).into()),

            Opcode::New(class) if class == STRING => {
                self.push_constant(Value::Null);
                self.peek(0)?.identity = Identity::UnmadeString(offset);
                Ok(())
            }
            Opcode::New(class) => self.new_object(class),
            Opcode::Instanceof(of) => self.is_instance(Type::Named(class_name(of))),
            Opcode::Checkcast(of) => self.cast(&class_name(of)),
            Opcode::Getfield(field) => {
                self.get_field(&field.class_name, &field.name_and_type.name, &field.name_and_type.descriptor)
            }
            Opcode::Putfield(field) => self.put_field(field),
            Opcode::Getstatic(field) => self.get_static(field),
            Opcode::Putstatic(field) => self.put_static(field),
            Opcode::Monitorenter => self.monitor("enter"),
            Opcode::Monitorexit => self.monitor("exit"),

            Opcode::Invokestatic(method) => self.invoke_member(Dispatch::Static, method),
            Opcode::Invokespecial(method) => self.invoke_member(Dispatch::Special, method),
            Opcode::Invokevirtual(method) | Opcode::Invokeinterface(method, _) => {
                self.invoke_member(Dispatch::Virtual, method)
            }
            Opcode::Invokedynamic(site) => self.invoke_dynamic(site),
            _ => Err(Stop::Malformed("it has a reserved instruction")),
        }
    }

    /// Copies the top words to below `skipped` more.
    fn copy_words(&mut self, words: usize, skipped: usize) -> Flow {
        let copied = self.entries_in(words, 0)?;
        let below = self.entries_in(skipped, copied)?;
        if below == 0 {
            return (0..copied).try_for_each(|_| self.duplicate(copied - 1));
        }
        self.rearrange(below + copied, (below..below + copied).chain(0..below + copied))
    }
}
