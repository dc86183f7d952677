//! Whole functions: methods, and those that the linker writes.

use super::calls::Dispatch;
use super::fields::initialised_first;
use super::stack::{Kind, Place};
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::classes::{Class, Method, Trouble, text_of};
use crate::java::descriptor::{self, dotted};
use crate::java::input::Origin;
use crate::java::link::{FieldKey, Lambda, Linker, Routine, Type};
use crate::source::Diagnostic;
use crate::vm::bytecode::{ClassId, Function, FunctionId, Op, Reg, StaticId};
use cafebabe::MethodAccessFlags;
use cafebabe::constant_pool::ReferenceKind;

pub fn lower(linker: &mut Linker<'_, '_, '_>, id: FunctionId, routine: &Routine) -> Result<Function, Trouble> {
    let method = match routine {
        Routine::Method(class, index) => Some(Method { class: linker.classes.load(class)?, index: *index }),
        _ => None,
    };
    let (out, stack, body) = Default::default();
    let mut lowering = Lowering { linker, id, method: method.clone(), out, stack, body };
    let mut function = lowering.heading(routine);
    (lowering.stack.base, lowering.stack.registers) = (function.parameters.into(), function.parameters.into());
    let lowered = lowering.routine(routine, function.is_library);
    match lowering.close_piece(lowered) {
        Err(Stop::Trouble(trouble)) => return Err(trouble),
        Err(Stop::Malformed(why)) => {
            let place = method.as_ref().map_or(&function.name, |method| &method.class.place);
            let message =
                format!("cannot read {place}: it is damaged: the method {} is not valid, since {why}", function.name);
            return Err(Trouble::Invalid(Diagnostic::new(message)));
        }
        Ok(()) | Err(Stop::Ends) => {}
    }
    let Lowering { out, stack, body, .. } = lowering;
    function.registers = stack.registers as u16;
    let offsets = out.finish(&mut function);
    method
        .as_ref()
        .and_then(Method::code)
        .into_iter()
        .for_each(|code| Lowering::name_variables(&body, code, &offsets, &mut function));
    Ok(function)
}

impl<'a> Lowering<'_, '_, '_, 'a> {
    /// Its code is reported at the user's line that called it.
    pub(super) fn is_library(&mut self, class: &Class<'a>) -> bool {
        match class.origin {
            Origin::Program => false,
            Origin::Dependency => {
                class.name != self.linker.entry.method.class.name && self.linker.places.source(class).is_none()
            }
            Origin::Library | Origin::Jdk => true,
        }
    }

    /// Ends the code at what cannot be lowered.
    pub(super) fn close_piece(&mut self, ended: Flow) -> Flow {
        match ended {
            Err(Stop::Trouble(Trouble::Unsupported(mut what))) => {
                if let Some(method) = self
                    .method
                    .as_ref()
                    .filter(|it| it.class.origin == Origin::Jdk && it.class.is_runnable && it.code().is_some())
                {
                    what += &format!(", which {} needs", method.in_words());
                }
                let text = self.linker.literal(what.encode_utf16().collect());
                self.out.bind_loose_labels();
                self.out.emit(Op::Unsupported { text });
                Ok(())
            }
            Err(Stop::Ends) => Ok(()),
            other => other,
        }
    }

    fn heading(&mut self, routine: &Routine) -> Function {
        self.out.span = self.linker.end_of_main;
        let made_up = |name: &str, parameters| Function {
            name: name.into(),
            parameters,
            is_library: true,
            is_plumbing: true,
            ..Function::default()
        };
        match (routine, self.method.clone()) {
            (_, Some(method)) => {
                let class = method
                    .class
                    .name
                    .strip_suffix("Patch")
                    .filter(|_| method.class.origin == Origin::Library)
                    .unwrap_or(&method.class.name);
                let class = descriptor::in_source(class).replace('$', ".").replace("AbstractExecutor", "Executor");
                let name = match method.name().strip_prefix("lambda$").and_then(|rest| rest.split('$').next()) {
                    Some(host) => format!("a lambda of {class}.{host}"),
                    None if method.name() == "<init>" => format!("new {class}"),
                    None => format!("{class}.{}", method.name()),
                };
                let is_library = self.is_library(&method.class);
                Function {
                    name: text_of(method.annotation("x10mc/Named")).map_or(name, String::from),
                    parameters: self.parameter_kinds(&method).len() as u16,
                    is_library,
                    is_plumbing: method.annotation("x10mc/Plumbing").is_some()
                        || method.has(MethodAccessFlags::BRIDGE)
                        || is_library && method.has(MethodAccessFlags::SYNTHETIC),
                    ..Function::default()
                }
            }
            (Routine::Lambda(class, descriptor), _) => {
                let span = self.lambda_of(*class).and_then(|lambda| lambda.span);
                self.out.span = span.unwrap_or(self.out.span);
                Function {
                    is_library: span.is_none(),
                    ..made_up("a lambda", descriptor::signature(descriptor).0.len() as u16 + 1)
                }
            }
            (Routine::Builtin(_, name, parameters) | Routine::Unsupported(name, parameters), _) => {
                made_up(name, *parameters)
            }
            (Routine::Main, _) => made_up("main", 1),
            _ => made_up("an initialiser", 0),
        }
    }

    fn lambda_of(&self, class: ClassId) -> Option<Lambda<'a>> {
        if let Type::Lambda(index) = self.linker.type_of(class) {
            Some(self.linker.lambda(index).clone())
        } else {
            None
        }
    }

    fn routine(&mut self, routine: &Routine, is_library: bool) -> Flow {
        match (routine, self.method.clone()) {
            (_, Some(method)) => match method.code().filter(|_| method.class.is_runnable) {
                Some(code) => self.lower_body(&method, code, is_library),
                None => {
                    (0..)
                        .zip(self.parameter_kinds(&method))
                        .for_each(|(register, kind)| self.push(kind, Place::Register(register)));
                    self.call(&method)?;
                    self.return_with(descriptor::signature(method.descriptor()).1)
                }
            },
            (Routine::Initializer(class), _) => {
                let id = self.linker.made_once(routine.clone(), String::new());
                self.initializer(class, id)
            }
            (Routine::Mirror(mirrored), _) => {
                let id = self.linker.made_once(routine.clone(), String::new());
                let class = self.linker.instantiate(Type::Mirror(mirrored.clone()))?;
                self.produce(Kind::Reference, |dst| Op::New { dst, class })?;
                self.publish(id, 0, false)
            }
            (Routine::Builtin(class, name, _), _) => self.builtin(*class, name),
            (Routine::Lambda(class, descriptor), _) => self.lambda_body(*class, descriptor),
            (Routine::Unsupported(what, _), _) => unsupported(what),
            (Routine::Main | Routine::Method(..), _) => self.main(),
        }
    }

    fn publish(&mut self, id: StaticId, src: Reg, has_failed: bool) -> Flow {
        self.out.handler = None;
        self.out.emit(Op::SetStatic { id, src, has_failed });
        self.out.emit(Op::Return { src: Some(src) });
        Err(Stop::Ends)
    }

    fn initializer(&mut self, name: &str, id: StaticId) -> Flow {
        let (loaded, class) = (self.linker.classes.load(name)?, self.linker.instantiate(Type::Statics(name.into()))?);
        self.produce(Kind::Reference, |dst| Op::New { dst, class })?;
        let (failed, exception) = (self.out.label(), self.register_at(2)?);
        self.out.handler = Some((failed, exception));
        for earlier in initialised_first(&loaded) {
            self.push_statics(&earlier)?;
            self.drop_entries(1);
        }
        loaded.declared("<clinit>", "()V").map_or(Ok(()), |own| self.call(&own))?;
        let published = self.publish(id, 0, false);
        self.close_piece(published)?;
        self.out.bind(failed);
        // The object must stay in its register for as long as the class can be used, even if its initialiser cannot end well.
        self.out.emit(Op::NullCheck { src: 0 });
        self.push_text(&dotted(name));
        self.push(Kind::Reference, Place::Register(exception));
        self.call_helper("failure")?;
        self.publish(id, 1, true)
    }

    fn lambda_body(&mut self, class: ClassId, descriptor: &str) -> Flow {
        let lambda = self.lambda_of(class).ok_or(Stop::Malformed("it is no lambda"))?;
        let (target, kind) = (&lambda.target, &lambda.target.kind);
        let (owner, (declared, returned)) =
            (descriptor::of_class(&target.class_name), descriptor::signature(&target.member_ref.descriptor));
        let (dispatch, receiver, returned) = match kind {
            ReferenceKind::InvokeStatic => (Dispatch::Static, None, returned),
            ReferenceKind::InvokeSpecial => (Dispatch::Special, Some(owner.as_str()), returned),
            ReferenceKind::NewInvokeSpecial => (Dispatch::Special, None, owner.as_str()),
            _ => (Dispatch::Virtual, Some(owner.as_str()), returned),
        };
        let makes_string = matches!(kind, ReferenceKind::NewInvokeSpecial) && target.class_name == descriptor::STRING;
        if matches!(kind, ReferenceKind::NewInvokeSpecial) && !makes_string {
            self.new_object(&target.class_name)?;
            self.duplicate(0)?;
        }
        for (index, captured) in lambda.captured.iter().enumerate() {
            let field = self.linker.number(FieldKey(class, index), "captured", captured, true)?;
            self.produce(Kind::of(captured), |dst| Op::GetField { dst, object: 0, field })?;
        }
        let ((given, result), (exact, exact_result)) =
            (descriptor::signature(descriptor), descriptor::signature(&lambda.exact_descriptor));
        let wanted = receiver.into_iter().chain(declared).skip(lambda.captured.len());
        for (register, ((given, exact), wanted)) in (1..).zip(given.into_iter().zip(exact).zip(wanted)) {
            self.push(Kind::of(given), Place::Register(register));
            self.adapt(given, exact)?;
            self.adapt(exact, wanted)?;
        }
        match makes_string {
            true => self.invoke(
                Dispatch::Static,
                descriptor::STRING,
                "create",
                &format!("{}{owner}", target.member_ref.descriptor.trim_end_matches('V')),
            )?,
            false => {
                self.invoke(dispatch, &target.class_name, &target.member_ref.name, &target.member_ref.descriptor)?
            }
        }
        if result != "V" {
            self.adapt(returned, if descriptor::as_primitive(returned).is_some() { exact_result } else { result })?;
        }
        self.return_with(result)
    }

    /// Casts, boxes, unboxes or widens the top entry.
    fn adapt(&mut self, from: &str, to: &str) -> Flow {
        match (descriptor::as_primitive(from), descriptor::class_of(to)) {
            _ if from == to => Ok(()),
            (Some(_), None) => self.convert(Kind::of(from), Kind::of(to)),
            (Some(of), Some(_)) => {
                self.invoke(Dispatch::Static, of.box_class, "valueOf", &format!("({from})L{};", of.box_class))
            }
            (None, Some(class)) => self.cast(class),
            (None, None) => {
                let known = descriptor::class_of(from).and_then(descriptor::boxed_by);
                let of = known
                    .or(descriptor::as_primitive(to))
                    .ok_or(Stop::Malformed("a lambda gives nothing for a value"))?;
                let is_number = known.is_none() && !["Z", "C"].contains(&to);
                let class = if is_number { "java/lang/Number" } else { of.box_class };
                self.cast(class)?;
                self.invoke(
                    Dispatch::Virtual,
                    class,
                    &format!("{}Value", of.keyword),
                    &format!("(){}", of.descriptor),
                )?;
                self.convert(Kind::of(of.descriptor), Kind::of(to))
            }
        }
    }

    fn main(&mut self) -> Flow {
        let entry = self.linker.entry;
        if entry.has_extensions() {
            return unsupported("JUnit's rules and extensions");
        }
        self.initialise(&entry.class)?;
        for method in entry.calls() {
            if let Some(constructor) = entry.constructor().filter(|_| !method.is_static() && self.depth() == 0) {
                self.new_object(&entry.class.name)?;
                self.duplicate(0)?;
                if constructor.descriptor() != "()V" {
                    self.push_text(entry.method.name());
                }
                self.call(&constructor)?;
            }
            let is_test = method.index == entry.method.index && method.class.name == entry.method.class.name;
            match entry.expected_exception().filter(|_| is_test) {
                Some(expected) => self.call_expecting(&method, &expected)?,
                None => self.call_from_main(&method)?,
            }
        }
        self.return_with("V")
    }

    /// The instance is at the bottom of the stack.
    fn call_from_main(&mut self, method: &Method<'a>) -> Flow {
        let (depth, descriptor) = (self.depth(), method.descriptor());
        if !method.is_static() {
            self.duplicate(0)?;
        }
        match descriptor {
            _ if descriptor.starts_with("()") => {}
            "([Ljava/lang/String;)V" => self.push(Kind::Reference, Place::Register(0)),
            _ => return unsupported(format!("the parameters of {}", method.in_words())),
        }
        let dispatch = if method.is_static() { Dispatch::Static } else { Dispatch::Virtual };
        self.invoke(dispatch, &method.class.name, method.name(), descriptor)?;
        self.drop_entries(self.depth() - depth);
        Ok(())
    }

    fn call_expecting(&mut self, test: &Method<'a>, expected: &str) -> Flow {
        let (caught, end, exception) = (self.out.label(), self.out.label(), self.scratch(0)?);
        self.out.handler = Some((caught, exception));
        self.call_from_main(test)?;
        self.out.handler = None;
        self.push_text(&dotted(expected));
        self.call_helper("expectedException")?;
        self.out.bind(caught);
        let (test, class) = (self.scratch(1)?, self.linker.type_id(Type::Named(expected.into())));
        self.out.emit(Op::InstanceOf { dst: test, src: exception, class });
        self.out.emit(Op::JumpIf { condition: test, expected: true, target: end });
        self.out.emit(Op::Throw { src: exception });
        self.out.bind(end);
        Ok(())
    }
}
