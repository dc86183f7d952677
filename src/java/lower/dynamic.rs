//! What javac leaves to `invokedynamic`: lambdas, string concatenation, the methods of records, and switches on patterns.

use super::calls::Dispatch;
use super::instructions::units_of;
use super::stack::{Kind, Place};
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::classes::Class;
use crate::java::descriptor::{self, OBJECT, STRING, dotted};
use crate::java::link::{FieldKey, Lambda, Type};
use crate::java::natives;
use crate::vm::bytecode::{BinaryOp, Op, Primitive, Reg, Value};
use cafebabe::attributes::AttributeData;
use cafebabe::constant_pool::{BootstrapArgument, InvokeDynamic, LiteralConstant};

const ARGUMENT_TAG: u16 = 1;
const CONSTANT_TAG: u16 = 2;
const MALFORMED: Stop = Stop::Malformed("a dynamic call has the wrong constants");

type Constants<'c, 'a> = &'c [BootstrapArgument<'a>];

impl<'a> Lowering<'_, '_, '_, 'a> {
    pub(super) fn invoke_dynamic(&mut self, site: &InvokeDynamic<'a>) -> Flow {
        let class = self.method.as_ref().ok_or(MALFORMED)?.class.clone();
        let entries = class
            .attributes()
            .find_map(|it| if let AttributeData::BootstrapMethods(all) = it { Some(all) } else { None });
        let entry = entries.and_then(|all| all.get(usize::from(site.attr_index))).ok_or(MALFORMED)?;
        let (name, descriptor) = (&*site.name_and_type.name, &*site.name_and_type.descriptor);
        let (parameters, result) = descriptor::signature(descriptor);
        match &*entry.method.class_name {
            "java/lang/invoke/LambdaMetafactory" => {
                self.make_lambda(&class, name, (&parameters, result), &entry.arguments)
            }
            "java/lang/invoke/StringConcatFactory" => self.concatenate(&parameters, &entry.arguments),
            "java/lang/runtime/ObjectMethods" => self.record_method(&class, name, &entry.arguments),
            "java/lang/runtime/SwitchBootstraps" => {
                self.match_labels(entry.method.member_ref.name == "enumSwitch", &entry.arguments)
            }
            other => unsupported(format!("a dynamic call by {}", dotted(other))),
        }
    }

    /// The registers of the top entries, which stay there.
    fn operands(&mut self, descriptors: &[&str]) -> Flow<Vec<Reg>> {
        let kinds = || descriptors.iter().enumerate().map(|(index, it)| (descriptors.len() - 1 - index, Kind::of(it)));
        kinds().try_for_each(|(nth, kind)| self.coerce(nth, kind))?;
        kinds().map(|(nth, kind)| self.operand(nth, kind)).collect()
    }

    /// Drops so many entries from below the top one.
    fn keep_top(&mut self, dropped: usize) -> Flow {
        let top = self.stack.entries.pop().ok_or(MALFORMED)?;
        self.give_away(dropped);
        self.stack.entries.push(top);
        self.settle(self.depth() - 1).map(drop)
    }

    fn make_lambda(
        &mut self,
        host: &Class<'a>,
        method: &str,
        (captured, result): (&[&str], &str),
        constants: Constants<'_, 'a>,
    ) -> Flow {
        use BootstrapArgument::{ClassInfo, MethodHandle, MethodType};
        let [MethodType(erased), MethodHandle(target), MethodType(exact), more @ ..] = constants else {
            return Err(MALFORMED);
        };
        let mut interfaces = vec![descriptor::class_of(result).ok_or(MALFORMED)?.to_owned()];
        interfaces.extend(
            more.iter().filter_map(|it| if let ClassInfo(marker) = it { Some(marker.to_string()) } else { None }),
        );
        let is_serializable =
            matches!(more, [BootstrapArgument::LiteralConstant(LiteralConstant::Integer(flags)), ..] if flags & 1 == 1);
        interfaces.extend(is_serializable.then(|| "java/io/Serializable".into()));
        let bridges = more.iter().filter_map(|it| if let MethodType(bridge) = it { Some(bridge) } else { None });
        let span = (!self.is_library(host)).then_some(self.body.line);
        let of = self.linker.add_lambda(Lambda {
            name: format!("{}$$Lambda", dotted(&host.name)),
            interfaces,
            method: method.into(),
            descriptors: std::iter::once(erased).chain(bridges).map(|it| it.to_string()).collect(),
            exact_descriptor: exact.to_string(),
            captured: captured.iter().map(|it| it.to_string()).collect(),
            target: target.clone(),
            span,
        });
        let (class, values) = (self.linker.instantiate(of)?, self.operands(captured)?);
        self.produce(Kind::Reference, |dst| Op::New { dst, class })?;
        let object = self.operand(0, Kind::Reference)?;
        for (index, (descriptor, src)) in captured.iter().zip(values).enumerate() {
            let field = self.linker.number(FieldKey(class, index), "captured", descriptor, true)?;
            self.out.emit(Op::SetField { object, field, src });
        }
        self.keep_top(captured.len())
    }

    /// Appends the top entry, a value of this type, to the string below it.
    fn append(&mut self, descriptor: &str) -> Flow {
        match descriptor::class_of(descriptor) {
            None if descriptor == "C" => self.convert_to(Kind::Int, Primitive::Char, Kind::Int)?,
            None | Some(STRING) => {}
            Some(class) => {
                let (object, end) = (self.settle(self.depth() - 1)?, self.out.label());
                self.skip_if_null(object, end)?;
                let receiver = if self.linker.classes.load(class).is_ok() { class } else { OBJECT };
                self.invoke(Dispatch::Virtual, receiver, "toString", "()Ljava/lang/String;")?;
                self.out.bind(end);
            }
        }
        let native = natives::named("concat").ok_or(MALFORMED)?;
        let args = self.pop_arguments(&[Kind::Reference, Kind::of(descriptor)])?;
        self.produce(Kind::Reference, |dst| Op::Native { dst, native, args })
    }

    fn append_text(&mut self, text: &[u16]) -> Flow {
        let literal = self.linker.literal(text.to_vec());
        self.push_constant(Value::Literal(literal));
        self.append("Ljava/lang/String;")
    }

    fn concatenate(&mut self, parameters: &[&str], constants: Constants<'_, 'a>) -> Flow {
        let mut texts = constants.iter().map(|constant| match constant {
            BootstrapArgument::LiteralConstant(LiteralConstant::String(text)) => Ok(text.encode_utf16().collect()),
            BootstrapArgument::LiteralConstant(LiteralConstant::StringBytes(bytes)) => Ok(units_of(bytes)),
            _ => Err(MALFORMED),
        });
        let recipe = texts.next().transpose()?.unwrap_or_else(|| vec![ARGUMENT_TAG; parameters.len()]);
        let mut arguments = parameters.iter().zip(self.operands(parameters)?);
        let is_tag = |unit: &u16| [ARGUMENT_TAG, CONSTANT_TAG].contains(unit);
        let (start, rest) = recipe.split_at(recipe.iter().position(is_tag).unwrap_or(0));
        let literal = self.linker.literal(start.to_vec());
        self.push_constant(Value::Literal(literal));
        for piece in rest.chunk_by(|one, other| !is_tag(one) && !is_tag(other)) {
            match piece {
                [ARGUMENT_TAG] => {
                    let (descriptor, register) = arguments.next().ok_or(MALFORMED)?;
                    self.push(Kind::of(descriptor), Place::Register(register));
                    self.append(descriptor)?;
                }
                [CONSTANT_TAG] => self.append_text(&texts.next().ok_or(MALFORMED)??)?,
                text => self.append_text(text)?,
            }
        }
        self.keep_top(parameters.len())
    }

    fn record_method(&mut self, record: &Class<'a>, name: &str, constants: Constants<'_, 'a>) -> Flow {
        let getters = constants.iter().filter_map(|it| {
            if let BootstrapArgument::MethodHandle(getter) = it { Some(&getter.member_ref) } else { None }
        });
        let count = if name == "equals" { 2 } else { 1 };
        let objects = self.operands(&["L;", "L;"][..count])?;
        let (is_different, end) = (self.out.label(), self.out.label());
        let require = |this: &mut Self, expected: bool| {
            let [condition] = this.pop([Kind::Truth])?;
            this.out.emit(Op::JumpIf { condition, expected: !expected, target: is_different });
            Ok::<_, Stop>(())
        };
        match name {
            "toString" => self.push_text(&format!("{}[", record.simple_name())),
            "hashCode" => self.push_constant(Value::Int(0)),
            _ => self
                .duplicate(0)
                .and_then(|()| self.is_instance(Type::Named(record.name.clone())))
                .and_then(|()| require(self, true))?,
        }
        for (nth, getter) in getters.enumerate() {
            let (descriptor, primitive) = (&*getter.descriptor, descriptor::as_primitive(&getter.descriptor));
            match name {
                "toString" => self.append_text(
                    &format!("{}{}=", if nth > 0 { ", " } else { "" }, getter.name).encode_utf16().collect::<Vec<_>>(),
                )?,
                "hashCode" => {
                    self.push_constant(Value::Int(31));
                    self.binary(BinaryOp::Mul, Kind::Int)?;
                }
                _ => {}
            }
            for &object in &objects {
                self.push(Kind::Reference, Place::Register(object));
                self.get_field(&record.name, &getter.name, descriptor)?;
            }
            match (name, primitive) {
                ("toString", _) => self.append(descriptor)?,
                ("hashCode", Some(of)) => {
                    self.invoke(Dispatch::Static, of.box_class, name, &format!("({descriptor})I"))?
                }
                ("hashCode", None) => {
                    self.invoke(Dispatch::Static, "java/util/Objects", name, "(Ljava/lang/Object;)I")?
                }
                (_, Some(of)) => {
                    self.invoke(Dispatch::Static, of.box_class, "compare", &format!("({descriptor}{descriptor})I"))?;
                    self.push_constant(Value::Int(0));
                    let [left, right] = self.pop([Kind::Int, Kind::Int])?;
                    self.produce(Kind::Truth, |dst| Op::Equal { dst, left, right })?;
                }
                (_, None) => {
                    self.invoke(Dispatch::Static, "java/util/Objects", name, "(Ljava/lang/Object;Ljava/lang/Object;)Z")?
                }
            }
            match name {
                "toString" => {}
                "hashCode" => self.binary(BinaryOp::Add, Kind::Int)?,
                _ => require(self, true)?,
            }
        }
        match name {
            "toString" => self.append_text(&[u16::from(b']')])?,
            "hashCode" => {}
            _ => {
                self.produce(Kind::Truth, |dst| Op::Const { dst, value: Value::Boolean(true) })?;
                self.drop_entries(1);
                self.out.emit(Op::Jump { target: end });
                self.out.bind(is_different);
                self.produce(Kind::Truth, |dst| Op::Const { dst, value: Value::Boolean(false) })?;
                self.out.bind(end);
            }
        }
        self.keep_top(count)
    }

    /// Gives the index of the first label from a given one on that the value fits, or -1 for null.
    fn match_labels(&mut self, is_on_enum: bool, labels: Constants<'_, 'a>) -> Flow {
        if self.peek(1)?.kind != Kind::Reference {
            return unsupported("patterns of primitive types");
        }
        let (value, first) = (self.operand(1, Kind::Reference)?, self.operand(0, Kind::Int)?);
        self.push_constant(Value::Int(-1));
        let (result, end) = (self.operand(0, Kind::Int)?, self.out.label());
        self.skip_if_null(value, end)?;
        for (index, label) in (0..).zip(labels) {
            let (next, test) = (self.out.label(), self.scratch(0)?);
            self.out.emit(Op::Const { dst: result, value: Value::Int(index) });
            self.out.emit(Op::Binary { op: BinaryOp::Less, dst: test, left: result, right: first });
            self.out.emit(Op::JumpIf { condition: test, expected: true, target: next });
            self.push(Kind::Reference, Place::Register(value));
            match label {
                BootstrapArgument::ClassInfo(class) => self.is_instance(Type::Named(class.to_string()))?,
                BootstrapArgument::LiteralConstant(literal) => {
                    self.push_literal(literal);
                    if self.peek(0)?.kind != Kind::Reference {
                        self.invoke(Dispatch::Static, "java/lang/Integer", "valueOf", "(I)Ljava/lang/Integer;")?;
                    }
                    self.call_helper(if is_on_enum { "isCalled" } else { "matches" })?;
                }
                _ => return Err(MALFORMED),
            }
            let [condition] = self.pop([Kind::Truth])?;
            self.out.emit(Op::JumpIf { condition, expected: true, target: end });
            self.out.bind(next);
        }
        self.out.emit(Op::Const { dst: result, value: Value::Int(labels.len() as i32) });
        self.out.bind(end);
        self.keep_top(2)
    }
}
