//! Calls, returns and monitors.

use super::stack::{Identity, Kind, Place};
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::classes::{Method, text_of};
use crate::java::descriptor::{self, CLASS, OBJECT, STRING};
use crate::java::link::Type;
use crate::java::natives;
use crate::vm::bytecode::{Op, Reg};
use cafebabe::constant_pool::MemberRef;
use cafebabe::{ClassAccessFlags, MethodAccessFlags};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dispatch {
    Static,
    Special,
    Virtual,
}

impl<'a> Lowering<'_, '_, '_, 'a> {
    /// With the receiver's.
    pub(super) fn parameter_kinds(&self, method: &Method<'a>) -> Vec<Kind> {
        let receiver = (!method.is_static()).then_some(Kind::Reference);
        receiver.into_iter().chain(descriptor::signature(method.descriptor()).0.into_iter().map(Kind::of)).collect()
    }

    pub(super) fn invoke_member(&mut self, dispatch: Dispatch, member: &MemberRef<'_>) -> Flow {
        let (name, descriptor) = (&*member.name_and_type.name, &*member.name_and_type.descriptor);
        // The span of a constructor is that of an exception, which should be the whole statement.
        if name != "<init>" {
            self.mention(name, 0, false);
        }
        if member.class_name == STRING && name == "<init>" {
            return self.make_string(descriptor);
        }
        self.invoke(dispatch, &member.class_name, name, descriptor)
    }

    /// A string has no fields to set, so it is made in one piece.
    fn make_string(&mut self, descriptor: &str) -> Flow {
        self.invoke(Dispatch::Static, STRING, "create", &format!("{}L{STRING};", descriptor.trim_end_matches('V')))?;
        let unmade = self.peek(1)?.identity;
        match self.depth() > 2 && self.peek(2)?.identity == unmade {
            true => self.rearrange(3, [2].into_iter()),
            false => {
                self.drop_entries(2);
                Ok(())
            }
        }
    }

    pub(super) fn invoke(&mut self, dispatch: Dispatch, class: &str, name: &str, descriptor: &str) -> Flow {
        let is_ours = self.method.as_ref().is_none_or(|method| !method.class.origin.is_users());
        match (class, name) {
            ("x10mc/Machine", _) if is_ours => return self.intrinsic(name, descriptor),
            (CLASS, "getPrimitiveClass") if is_ours => return self.primitive_class(),
            (OBJECT, "<init>") => {
                self.drop_entries(1);
                return Ok(());
            }
            (_, "clone") if class.starts_with('[') => return self.invoke(dispatch, class, "x10mcCopy", descriptor),
            _ => {}
        }
        let method = self.linker.classes.method(class, name, descriptor)?;
        if method.is_static() != (dispatch == Dispatch::Static) || name == "<init>" && method.class.name != class {
            return unsupported(crate::java::classes::call_in_words(class, name, descriptor));
        }
        let loaded = self.linker.classes.load(class)?;
        let is_final = method.has(MethodAccessFlags::FINAL | MethodAccessFlags::PRIVATE)
            || loaded.file.access_flags.contains(ClassAccessFlags::FINAL) && !method.class.is_interface();
        let target = match dispatch {
            Dispatch::Static => {
                self.initialise(&method.class)?;
                let method = self.fresh_constants(method)?;
                return self.call(&method);
            }
            _ if method.is_builtin() || dispatch == Dispatch::Virtual && !is_final => {
                return self.call_virtual(class, &method);
            }
            Dispatch::Special if method.class.is_interface() && !is_final => loaded.select(&method).unwrap_or(method),
            Dispatch::Special | Dispatch::Virtual => method,
        };
        let nth = descriptor::signature(descriptor).0.len();
        let is_this = self.peek(nth)?.identity == Identity::This;
        if name == "<init>" && is_this {
            self.peek(nth)?.identity = Identity::Unknown;
            self.body.delegate = Some((self.out.offset, self.linker.method(&target)));
        } else if name != "<init>" && !is_this {
            let src = self.operand(nth, Kind::Reference)?;
            self.out.emit(Op::NullCheck { src });
        }
        self.call(&target)
    }

    /// An enum's `values` copies an array that all threads share. Its `$values` makes the same from the constants.
    fn fresh_constants(&mut self, method: Method<'a>) -> Flow<Method<'a>> {
        let (class, array) = (&method.class, descriptor::signature(method.descriptor()).1);
        let is_values = method.name() == "values" && class.file.access_flags.contains(ClassAccessFlags::ENUM);
        let Some(fresh) = class.declared("$values", method.descriptor()).filter(|_| is_values) else {
            return Ok(method);
        };
        // The array is null while the constants are being made.
        let field = self.linker.classes.field(&class.name, "$VALUES", array)?;
        self.push_statics(class)?;
        self.load(&field, false)?;
        let [src] = self.pop([Kind::Reference])?;
        self.out.emit(Op::NullCheck { src });
        Ok(fresh)
    }

    fn call_virtual(&mut self, class: &str, method: &Method<'a>) -> Flow {
        let receiver = match (class, method.name()) {
            (OBJECT, "x10mcCopy") => Type::Named("java/lang/Cloneable".into()),
            (OBJECT, "x10mcAccepts") => Type::Named("[Ljava/lang/Object;".into()),
            (OBJECT, "x10mcArrayOf") => Type::Marker(crate::java::link::Marker::LacksFields),
            _ => Type::Named(class.into()),
        };
        let selector = self.linker.selector(receiver, method)?;
        let args = self.pop_arguments(&self.parameter_kinds(method))?;
        self.out.emit(Op::NullCheck { src: args.first });
        self.take_result(method, |dst| Op::CallVirtual { dst, selector, args })
    }

    /// With its arguments on the stack.
    pub(super) fn call(&mut self, method: &Method<'a>) -> Flow {
        let method = method.patched();
        if let Some(name) = text_of(method.annotation("x10mc/Native")).filter(|_| !method.class.origin.is_users()) {
            let Some(native) = natives::named(name) else {
                return unsupported(format!("the native function `{name}`"));
            };
            let args = self.pop_arguments(&self.parameter_kinds(&method))?;
            return self.take_result(&method, |dst| Op::Native { dst, native, args });
        }
        if !method.class.is_runnable || method.code().is_none() {
            let prefix = if method.class.origin.is_users() && method.has(MethodAccessFlags::NATIVE) {
                "the native method "
            } else {
                ""
            };
            return unsupported(format!("{prefix}{}", method.in_words()));
        }
        let (function, args) = (self.linker.method(&method), self.pop_arguments(&self.parameter_kinds(&method))?);
        self.take_result(&method, |dst| Op::Call { dst, function, args })
    }

    fn take_result(&mut self, method: &Method<'a>, op: impl FnOnce(Reg) -> Op) -> Flow {
        let result = descriptor::signature(method.descriptor()).1;
        self.produce(Kind::of(result), op)?;
        self.drop_entries(usize::from(result == "V"));
        Ok(())
    }

    pub(super) fn call_helper(&mut self, name: &str) -> Flow {
        let helper = self.linker.helper(name)?;
        self.call(&helper)
    }

    pub(super) fn return_with(&mut self, result: &str) -> Flow {
        self.out.handler = None;
        self.leave_own_monitor()?;
        let src = if result == "V" { None } else { Some(self.pop([Kind::of(result)])?[0]) };
        self.out.emit(Op::Return { src });
        Err(Stop::Ends)
    }

    pub(super) fn monitor(&mut self, operation: &str) -> Flow {
        self.invoke(Dispatch::Static, "x10mc/Monitors", operation, "(Ljava/lang/Object;)V")
    }

    pub(super) fn enter_own_monitor(&mut self, method: &Method<'a>) -> Flow {
        match method.is_static() {
            true => self.push_mirror(&descriptor::of_class(&method.class.name))?,
            false => self.push(Kind::Reference, Place::Register(0)),
        }
        let monitor = self.settle(0)?;
        self.duplicate(0)?;
        self.monitor("enter")?;
        self.drop_entries(1);
        (self.body.monitor, self.stack.base) = (Some(monitor), self.stack.base + 1);
        Ok(())
    }

    pub(super) fn leave_own_monitor(&mut self) -> Flow {
        let Some(monitor) = self.body.monitor else { return Ok(()) };
        self.push(Kind::Reference, Place::Register(monitor));
        self.monitor("exit")
    }
}
