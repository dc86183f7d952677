//! The native methods of `Object` and `Class`, written for each type.

use super::calls::Dispatch;
use super::stack::{Kind, Place};
use super::{Flow, Lowering, unsupported};
use crate::java::descriptor::{self, OBJECT, dotted};
use crate::java::link::{Routine, Type};
use crate::vm::bytecode::{ClassId, Op, Value};
use cafebabe::ClassAccessFlags;
use cafebabe::attributes::AttributeData;

const REFERENCE: &str = "L;";

impl Lowering<'_, '_, '_, '_> {
    /// The `Class` object for a descriptor.
    pub(super) fn push_mirror(&mut self, descriptor: &str) -> Flow {
        let id = self.linker.made_once(
            Routine::Mirror(descriptor.into()),
            format!("the class object of {}", descriptor::of_type_in_source(descriptor)),
        );
        self.produce(Kind::Reference, |dst| Op::GetStatic { dst, id })
    }

    fn push_argument(&mut self, kind: Kind) {
        self.push(kind, Place::Register(1));
    }

    pub(super) fn builtin(&mut self, class: ClassId, name: &str) -> Flow {
        let array =
            |of: &Type| if let Type::Named(name) = of { name.starts_with('[').then(|| name.clone()) } else { None };
        let of = self.linker.type_of(class);
        match (name, array(&of), of) {
            ("getClass", ..) => {
                let shown = self.linker.program.classes[class.0 as usize].name.replace('.', "/");
                self.push_mirror(&descriptor::of_class(&shown))?;
            }
            ("x10mcCopy", Some(array), _) => self.copy_array(&array)?,
            // The linker adds the fields once it knows them.
            ("x10mcCopy", None, _) => self.produce(Kind::Reference, |dst| Op::New { dst, class })?,
            ("x10mcArrayOf", Some(array), _) => {
                self.push_argument(Kind::Int);
                self.new_array(&array)?;
            }
            ("x10mcAccepts", Some(array), _) => {
                self.push_argument(Kind::Reference);
                self.is_instance(Type::Named(descriptor::class_of(&array[1..]).unwrap_or(OBJECT).into()))?;
                return self.return_with("Z");
            }
            (_, _, Type::Mirror(mirrored)) => return self.reflect(&mirrored, name),
            _ => return unsupported("an array of what is no array"),
        }
        self.return_with(REFERENCE)
    }

    fn copy_array(&mut self, array: &str) -> Flow {
        self.push(Kind::Reference, Place::Register(0));
        self.array_length()?;
        let length = self.operand(0, Kind::Int)?;
        self.duplicate(0)?;
        self.new_array(array)?;
        let copy = self.operand(0, Kind::Reference)?;
        self.count_up_to(length, |this, index| {
            let element = this.scratch(0)?;
            this.out.emit(Op::GetElement { dst: element, rail: 0, index });
            this.out.emit(Op::SetElement { rail: copy, index, src: element });
            Ok(())
        })
    }

    fn reflect(&mut self, mirrored: &str, name: &str) -> Flow {
        let class_name = descriptor::class_of(mirrored);
        let keyword = || descriptor::as_primitive(mirrored).map_or("void", |it| it.keyword).to_owned();
        match (name, class_name) {
            ("getName", _) => self.push_text(&class_name.map_or_else(keyword, dotted)),
            ("getSimpleName" | "getCanonicalName", _) => match self.source_name(mirrored, name == "getSimpleName")? {
                Some(text) => self.push_text(&text),
                None => self.push_constant(Value::Null),
            },
            ("isArray", _) => self.push_constant(Value::Boolean(mirrored.starts_with('['))),
            ("isPrimitive", _) => self.push_constant(Value::Boolean(class_name.is_none())),
            ("isInstance", _) => {
                self.push_argument(Kind::Reference);
                self.is_instance(Type::Named(class_name.unwrap_or_default().into()))?;
            }
            ("isBelow", _) => return self.is_below(mirrored),
            ("getComponentType", _) if mirrored.starts_with('[') => self.push_mirror(&mirrored[1..])?,
            ("x10mcNewArray", _) if mirrored.starts_with('[') => {
                self.push_argument(Kind::Int);
                self.new_array(mirrored)?;
            }
            ("arrayType", _) => self.push_array_type(mirrored)?,
            ("getSuperclass", Some(_)) if mirrored.starts_with('[') => {
                self.push_mirror(&descriptor::of_class(OBJECT))?
            }
            (_, Some(class)) if !mirrored.starts_with('[') && name != "getComponentType" => {
                self.reflect_class(class, name)?
            }
            _ => self.push_constant(if name.starts_with("is") { Value::Boolean(false) } else { Value::Null }),
        }
        self.return_with(if name.starts_with("is") { "Z" } else { REFERENCE })
    }

    fn reflect_class(&mut self, class: &str, name: &str) -> Flow {
        let loaded = self.linker.classes.load(class)?;
        let parent = loaded.superclass.as_ref().filter(|_| !loaded.is_interface()).map(|parent| parent.name.as_str());
        let is_enum = loaded.file.access_flags.contains(ClassAccessFlags::ENUM) && parent == Some("java/lang/Enum");
        match (name, parent) {
            ("isInterface", _) => self.push_constant(Value::Boolean(loaded.is_interface())),
            ("isEnum", _) => self.push_constant(Value::Boolean(is_enum)),
            ("isRecord", _) => self.push_constant(Value::Boolean(parent == Some("java/lang/Record"))),
            ("getSuperclass", Some(parent)) => self.push_mirror(&descriptor::of_class(parent))?,
            ("getEnumConstants", _) if is_enum => {
                self.invoke(Dispatch::Static, class, "values", &format!("()[L{class};"))?
            }
            _ => self.push_constant(Value::Null),
        }
        Ok(())
    }

    /// Otherwise each class of arrays would lead to another.
    fn push_array_type(&mut self, element: &str) -> Flow {
        let array = format!("[{element}");
        let class = descriptor::class_of(element).filter(|_| !element.starts_with('['));
        let is_plain = descriptor::as_primitive(element).is_some()
            || class.is_some_and(|class| {
                self.linker
                    .classes
                    .load(class)
                    .is_ok_and(|it| it.origin.is_users() || descriptor::package(class) == "java/lang")
            });
        if !is_plain && !self.linker.is_instantiated(&Type::Named(array.clone())) {
            return unsupported(format!("making a {} by reflection", descriptor::in_source(&array)));
        }
        self.push_mirror(&array)
    }

    fn is_below(&mut self, mirrored: &str) -> Flow {
        let names = descriptor::class_of(mirrored).map(|class| self.linker.supertype_names(class)).transpose()?;
        let (above, end) = (names.iter().flatten().map(|name| descriptor::of_class(name)), self.out.label());
        for supertype in above.chain([mirrored.into()]) {
            self.drop_entries(1);
            self.push_argument(Kind::Reference);
            self.is_instance(Type::Mirror(supertype))?;
            let condition = self.operand(0, Kind::Truth)?;
            self.out.emit(Op::JumpIf { condition, expected: true, target: end });
        }
        self.out.bind(end);
        self.return_with("Z")
    }

    fn source_name(&mut self, mirrored: &str, is_simple: bool) -> Flow<Option<String>> {
        if let Some(element) = mirrored.strip_prefix('[') {
            return Ok(self.source_name(element, is_simple)?.map(|name| name + "[]"));
        }
        let Some(class) = descriptor::class_of(mirrored) else {
            return Ok(Some(descriptor::as_primitive(mirrored).map_or("void", |it| it.keyword).into()));
        };
        let loaded = self.linker.classes.load(class)?;
        let nesting = loaded.attributes().find_map(|attribute| match attribute {
            AttributeData::InnerClasses(all) => all.iter().find(|entry| entry.inner_class_info == class),
            _ => None,
        });
        Ok(match nesting.map(|entry| &entry.outer_class_info) {
            _ if is_simple => Some(loaded.simple_name()),
            None => Some(dotted(class)),
            Some(Some(outer)) if outer.len() < class.len() => self
                .source_name(&descriptor::of_class(outer), false)?
                .map(|outer| format!("{outer}.{}", loaded.simple_name())),
            Some(_) => None,
        })
    }
}
