//! Fields, and the initialisation of classes.
//!
//! A class's static fields are those of one object, which its initialiser makes and no other thread sees before it has ended.

use super::body::{ASSERTIONS_DISABLED, instructions};
use super::stack::{Identity, Kind};
use super::{Flow, Lowering, Stop, unsupported};
use crate::java::classes::{Class, Field};
use crate::java::descriptor::{self, dotted};
use crate::java::input::Origin;
use crate::java::link::{Routine, Type};
use crate::vm::bytecode::{Op, Reg, Value};
use cafebabe::attributes::AttributeData;
use cafebabe::bytecode::Opcode;
use cafebabe::constant_pool::MemberRef;
use cafebabe::{FieldAccessFlags, MethodAccessFlags};
use std::rc::Rc;

/// The JDK's maps make these views when they are first asked for, in a race that it knows to be harmless.
const CACHED_VIEWS: [&str; 8] = [
    "keySet",
    "values",
    "entrySet",
    "navigableKeySet",
    "descendingMap",
    "descendingMapView",
    "entrySetView",
    "navigableKeySetView",
];

fn is_volatile(field: &Field<'_>) -> bool {
    let (info, class) = (field.info(), &field.class);
    let is_cached_view = class.origin == Origin::Jdk
        && descriptor::package(&class.name) == "java/util"
        && CACHED_VIEWS.contains(&&*info.name)
        && info.descriptor.dimensions == 0
        && !info.access_flags.contains(FieldAccessFlags::FINAL);
    info.access_flags.contains(FieldAccessFlags::VOLATILE) || is_cached_view
}

/// Those that are initialised before it.
pub fn initialised_first<'a>(class: &Rc<Class<'a>>) -> Vec<Rc<Class<'a>>> {
    fn add_interfaces<'a>(class: &Rc<Class<'a>>, all: &mut Vec<Rc<Class<'a>>>) {
        for interface in class.interfaces.iter().filter(|it| it.origin.is_users()) {
            add_interfaces(interface, all);
            let has_default =
                interface.methods().any(|it| !it.has(MethodAccessFlags::ABSTRACT | MethodAccessFlags::STATIC));
            all.extend(has_default.then(|| interface.clone()));
        }
    }
    let mut all = Vec::new();
    if !class.is_interface() {
        all.extend(class.superclass.clone());
        add_interfaces(class, &mut all);
    }
    all.retain(has_visible_initializer);
    all
}

/// Nobody can tell when a class of the library is initialised, or one that only asks whether assertions are on.
fn has_visible_initializer(class: &Rc<Class<'_>>) -> bool {
    let acts = |(_, opcode): &(usize, Opcode<'_>)| match opcode {
        Opcode::Putstatic(field) => field.name_and_type.name != ASSERTIONS_DISABLED,
        Opcode::Invokevirtual(method) => method.name_and_type.name != "desiredAssertionStatus",
        Opcode::Ldc(_) | Opcode::LdcW(_) | Opcode::Iconst0 | Opcode::Iconst1 | Opcode::Return => false,
        Opcode::Ifne(distance) | Opcode::Goto(distance) => *distance <= 0,
        _ => true,
    };
    let own = || {
        class
            .declared("<clinit>", "()V")
            .is_some_and(|it| it.code().is_some_and(|code| instructions(code).iter().any(acts)))
    };
    class.origin.is_users() && (own() || !initialised_first(class).is_empty())
}

impl<'a> Lowering<'_, '_, '_, 'a> {
    fn is_in(&self, class: &Class<'a>, name: &str) -> bool {
        self.method.as_ref().is_some_and(|method| method.class.name == class.name && method.name() == name)
    }

    pub(super) fn push_statics(&mut self, class: &Class<'a>) -> Flow {
        if !class.is_runnable {
            return unsupported(format!("the class {}", dotted(&class.name)));
        }
        let id = self.linker.made_once(
            Routine::Initializer(class.name.clone()),
            format!("the class {}", descriptor::in_source(&class.name)),
        );
        self.produce(Kind::Reference, |dst| Op::GetStatic { dst, id })
    }

    /// Before a static call or a `new`.
    pub(super) fn initialise(&mut self, class: &Rc<Class<'a>>) -> Flow {
        let is_under_way =
            self.method.as_ref().is_some_and(|method| method.is_static() && method.class.name == class.name);
        if !is_under_way && has_visible_initializer(class) {
            self.push_statics(class)?;
            self.drop_entries(1);
        }
        Ok(())
    }

    pub(super) fn new_object(&mut self, name: &str) -> Flow {
        let loaded = self.linker.classes.load(name)?;
        if !loaded.is_runnable && loaded.patch.is_none() {
            return unsupported(format!("the class {}", dotted(name)));
        }
        self.initialise(&loaded)?;
        self.mention("new", 0, false);
        let class = self.linker.instantiate(Type::Named(name.into()))?;
        self.produce(Kind::Reference, |dst| Op::New { dst, class })
    }

    fn resolve(&mut self, class: &str, name: &str, descriptor: &str, is_static: bool) -> Flow<Field<'a>> {
        let field = self.linker.classes.field(class, name, descriptor)?;
        if field.info().access_flags.contains(FieldAccessFlags::STATIC) != is_static {
            return unsupported(format!("{}.{name}, which has changed since its user was compiled", dotted(class)));
        }
        Ok(field)
    }

    fn resolve_member(&mut self, member: &MemberRef<'_>, is_static: bool) -> Flow<Field<'a>> {
        self.resolve(&member.class_name, &member.name_and_type.name, &member.name_and_type.descriptor, is_static)
    }

    pub(super) fn get_field(&mut self, class: &str, name: &str, descriptor: &str) -> Flow {
        let field = self.resolve(class, name, descriptor, false)?;
        if let Some(boxed) = descriptor::boxed_by(&field.class.name) {
            let number = self.linker.field_number(&field)?;
            return self.unbox(boxed.box_class, Kind::of(descriptor), number);
        }
        self.load(&field, is_volatile(&field))
    }

    pub(super) fn put_field(&mut self, member: &MemberRef<'_>) -> Flow {
        let field = self.resolve_member(member, false)?;
        let number = self.linker.field_number(&field)?;
        let is_in_constructor = self.is_in(&field.class, "<init>") && self.peek(1)?.identity == Identity::This;
        if is_in_constructor {
            self.body.stores.push((self.out.offset, number));
        } else {
            self.linker.note_change(number);
        }
        self.mention(&field.info().name, 0, true);
        let [src] = self.pop([Kind::of(&member.name_and_type.descriptor)])?;
        let object = self.operand(0, Kind::Reference)?;
        let store = Op::SetField { object, field: number, src };
        match (is_volatile(&field), is_in_constructor) {
            (false, _) => self.out.emit(store),
            (true, false) => self.in_a_step(object, store),
            (true, true) => {
                let (test, is_shared, end) = (self.scratch(1)?, self.out.label(), self.out.label());
                self.out.emit(Op::IsShared { dst: test, src: object });
                self.out.emit(Op::JumpIf { condition: test, expected: true, target: is_shared });
                self.out.emit(store);
                self.out.emit(Op::Jump { target: end });
                self.out.bind(is_shared);
                self.in_a_step(object, store);
                self.out.bind(end);
            }
        }
        self.drop_entries(1);
        Ok(())
    }

    fn in_a_step(&mut self, object: Reg, access: Op) {
        [Op::NullCheck { src: object }, Op::PrimitiveEnter, access, Op::PrimitiveExit]
            .into_iter()
            .for_each(|op| self.out.emit(op));
    }

    /// Replaces the object on the stack by its field.
    pub(super) fn load(&mut self, field: &Field<'a>, is_step: bool) -> Flow {
        let (number, info) = (self.linker.field_number(field)?, field.info());
        let name = info.name.strip_prefix("val$").unwrap_or(&info.name);
        self.linker.note_read(number);
        self.mention(name, 0, false);
        let object = self.operand(0, Kind::Reference)?;
        self.drop_entries(1);
        let dst = self.scratch(0)?;
        let load = Op::GetField { dst, object, field: number };
        if is_step {
            self.in_a_step(object, load)
        } else {
            self.out.emit(load)
        }
        self.push(Kind::of(&info.descriptor.to_string()), super::stack::Place::Register(dst));
        self.peek(0)?.name = Some((name.into(), 0));
        Ok(())
    }

    pub(super) fn get_static(&mut self, member: &MemberRef<'_>) -> Flow {
        let (name, descriptor) = (&member.name_and_type.name, &member.name_and_type.descriptor);
        if name == ASSERTIONS_DISABLED {
            // As under `java -ea`.
            let is_users = self.method.as_ref().is_some_and(|method| method.class.origin.is_users());
            self.push_constant(Value::Boolean(!is_users));
            return Ok(());
        }
        let field = self.resolve_member(member, true)?;
        if let Some(getter) =
            field.class.patch.as_ref().and_then(|patch| patch.declared(name, &format!("(){descriptor}")))
        {
            return self.call(&getter);
        }
        let mut attributes = field.info().attributes.iter();
        if let Some(literal) = attributes
            .find_map(|it| if let AttributeData::ConstantValue(value) = &it.data { Some(value) } else { None })
        {
            if !field.info().access_flags.contains(FieldAccessFlags::FINAL) {
                return Err(Stop::Malformed("a static field that is not final has a constant value"));
            }
            self.push_literal(literal);
            return Ok(());
        }
        self.push_statics(&field.class)?;
        self.load(&field, is_volatile(&field) && !self.is_in(&field.class, "<clinit>"))
    }

    pub(super) fn put_static(&mut self, member: &MemberRef<'_>) -> Flow {
        if member.name_and_type.name == ASSERTIONS_DISABLED {
            self.drop_entries(1);
            return Ok(());
        }
        let field = self.resolve_member(member, true)?;
        let (number, is_in_initializer) = (self.linker.field_number(&field)?, self.is_in(&field.class, "<clinit>"));
        if !is_in_initializer {
            self.linker.note_change(number);
        }
        self.mention(&field.info().name, 0, true);
        self.push_statics(&field.class)?;
        let [src, object] = self.pop([Kind::of(&member.name_and_type.descriptor), Kind::Reference])?;
        let store = Op::SetField { object, field: number, src };
        if is_volatile(&field) && !is_in_initializer {
            self.in_a_step(object, store)
        } else {
            self.out.emit(store)
        }
        Ok(())
    }
}
