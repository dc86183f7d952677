//! Arrays, and the tests of an object's type.

use super::calls::Dispatch;
use super::stack::{Identity, Kind, Place};
use super::{Flow, Lowering, Stop};
use crate::java::descriptor::{self, OBJECT, dotted};
use crate::java::link::Type;
use crate::vm::bytecode::{BinaryOp, Op, Primitive, Reg, Value};

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn load_element(&mut self, kind: Kind) -> Flow {
        let name = self.mention_element(1, false)?;
        let [rail, index] = self.pop([Kind::Reference, Kind::Int])?;
        self.produce(kind, |dst| Op::GetElement { dst, rail, index })?;
        self.peek(0)?.name = name;
        Ok(())
    }

    pub(super) fn store_element(&mut self, kind: Kind) -> Flow {
        self.mention_element(2, true)?;
        let [rail, index, src] = self.pop([Kind::Reference, Kind::Int, kind])?;
        self.out.emit(Op::SetElement { rail, index, src });
        Ok(())
    }

    fn mention_element(&mut self, nth: usize, is_write: bool) -> Flow<Option<(std::rc::Rc<str>, u8)>> {
        let name = self.peek(nth)?.name.clone().map(|(name, indices)| (name, indices.saturating_add(1)));
        name.iter().for_each(|(name, indices)| self.mention(name, *indices, is_write));
        Ok(name)
    }

    /// Before a reference is stored. The array's own errors come first.
    pub(super) fn check_store(&mut self) -> Flow {
        if self.constant(0)? == Some(Value::Null) || self.peek(2)?.identity == Identity::NewArray {
            return Ok(());
        }
        let (rail, index, src) =
            (self.operand(2, Kind::Reference)?, self.operand(1, Kind::Int)?, self.operand(0, Kind::Reference)?);
        let accepted = self.out.label();
        self.skip_if_null(src, accepted)?;
        [rail, src].into_iter().for_each(|register| self.push(Kind::Reference, Place::Register(register)));
        self.invoke(Dispatch::Virtual, "[Ljava/lang/Object;", "x10mcAccepts", "(Ljava/lang/Object;)Z")?;
        let [condition] = self.pop([Kind::Truth])?;
        self.out.emit(Op::JumpIf { condition, expected: true, target: accepted });
        self.out.emit(Op::GetElement { dst: condition, rail, index });
        self.produce(Kind::Reference, |dst| Op::TypeName { dst, src })?;
        self.call_helper("badStore")?;
        self.out.bind(accepted);
        Ok(())
    }

    pub(super) fn skip_if_null(&mut self, register: Reg, target: super::emitter::Label) -> Flow {
        let dst = self.scratch(0)?;
        self.out.emit(Op::Const { dst, value: Value::Null });
        self.out.emit(Op::Equal { dst, left: register, right: dst });
        self.out.emit(Op::JumpIf { condition: dst, expected: true, target });
        Ok(())
    }

    pub(super) fn array_length(&mut self) -> Flow {
        let [rail] = self.pop([Kind::Reference])?;
        self.produce(Kind::Long, |dst| Op::RailSize { dst, rail })?;
        self.convert(Kind::Long, Kind::Int)
    }

    pub(super) fn new_array(&mut self, array: &str) -> Flow {
        let class = self.linker.instantiate(Type::Named(array.into()))?;
        let zero = descriptor::zero(array.get(1..).filter(|&element| element != "Z").unwrap_or("I"));
        self.push_constant(zero);
        let kind = self.peek(0)?.kind;
        let [size, fill] = self.pop([Kind::Int, kind])?;
        self.produce(Kind::Reference, |dst| Op::NewRail { dst, class, size, fill })?;
        self.peek(0)?.identity = Identity::NewArray;
        Ok(())
    }

    pub(super) fn new_arrays(&mut self, array: &str, dimensions: usize) -> Flow {
        if dimensions == 0 || array.len() - array.trim_start_matches('[').len() < dimensions {
            return Err(Stop::Malformed("it makes an array with too many dimensions"));
        }
        let sizes = (0..dimensions).rev().map(|nth| self.operand(nth, Kind::Int)).collect::<Flow<Vec<Reg>>>()?;
        for &size in &sizes {
            self.push(Kind::Int, Place::Register(size));
            self.call_helper("refuseNegative")?;
        }
        self.nest_arrays(array, &sizes)?;
        self.rearrange(dimensions + 1, [dimensions].into_iter())
    }

    fn nest_arrays(&mut self, array: &str, sizes: &[Reg]) -> Flow {
        self.push(Kind::Int, Place::Register(sizes[0]));
        self.new_array(array)?;
        let rail = self.operand(0, Kind::Reference)?;
        if sizes.len() == 1 {
            return Ok(());
        }
        self.count_up_to(sizes[0], |this, index| {
            this.nest_arrays(&array[1..], &sizes[1..])?;
            let [src] = this.pop([Kind::Reference])?;
            this.out.emit(Op::SetElement { rail, index, src });
            Ok(())
        })
    }

    /// Runs `body` for each Int below `limit`.
    pub(super) fn count_up_to(&mut self, limit: Reg, body: impl FnOnce(&mut Self, Reg) -> Flow) -> Flow {
        self.push_constant(Value::Int(0));
        let (index, test) = (self.operand(0, Kind::Int)?, self.scratch(0)?);
        let (start, end) = (self.out.label_here(), self.out.label());
        self.out.emit(Op::Binary { op: BinaryOp::Less, dst: test, left: index, right: limit });
        self.out.emit(Op::JumpIf { condition: test, expected: false, target: end });
        body(self, index)?;
        self.out.emit(Op::Const { dst: test, value: Value::Int(1) });
        self.out.emit(Op::Binary { op: BinaryOp::Add, dst: index, left: index, right: test });
        self.out.emit(Op::Jump { target: start });
        self.out.bind(end);
        self.drop_entries(1);
        Ok(())
    }

    pub(super) fn is_instance(&mut self, of: Type) -> Flow {
        let (src, class) = (self.operand(0, Kind::Reference)?, self.linker.type_id(of));
        self.drop_entries(1);
        self.produce(Kind::Truth, |dst| Op::InstanceOf { dst, src, class })
    }

    /// Leaves the object on the stack.
    pub(super) fn cast(&mut self, class: &str) -> Flow {
        if class == OBJECT || self.constant(0)? == Some(Value::Null) {
            return Ok(());
        }
        let (src, fits) = (self.operand(0, Kind::Reference)?, self.out.label());
        self.duplicate(0)?;
        self.is_instance(Type::Named(class.into()))?;
        let [condition] = self.pop([Kind::Truth])?;
        self.out.emit(Op::JumpIf { condition, expected: true, target: fits });
        self.skip_if_null(src, fits)?;
        self.produce(Kind::Reference, |dst| Op::TypeName { dst, src })?;
        self.push_text(&dotted(class));
        self.call_helper("badCast")?;
        self.out.bind(fits);
        Ok(())
    }

    /// A cached box is its own value.
    pub(super) fn unbox(&mut self, box_class: &'static str, kind: Kind, field: u16) -> Flow {
        let [src] = self.pop([Kind::Reference])?;
        let (dst, test, is_cached, end) = (self.scratch(0)?, self.scratch(1)?, self.out.label(), self.out.label());
        let class = self.linker.type_id(Type::Cached(box_class));
        self.out.emit(Op::InstanceOf { dst: test, src, class });
        self.out.emit(Op::JumpIf { condition: test, expected: true, target: is_cached });
        self.out.emit(Op::GetField { dst, object: src, field });
        self.out.emit(Op::Jump { target: end });
        self.out.bind(is_cached);
        self.out.emit(if kind == Kind::Int {
            Op::Convert { to: Primitive::Int, dst, src }
        } else {
            Op::Move { dst, src }
        });
        self.out.bind(end);
        self.push(kind, Place::Register(dst));
        Ok(())
    }
}
