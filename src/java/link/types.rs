//! The machine's classes, and the functions that their objects select.

use super::{Linker, Routine};
use crate::java::classes::{Method, Trouble, annotation, call_in_words, text_of};
use crate::java::descriptor::{self, CLASS, OBJECT, PrimitiveType, STRING, dotted};
use crate::source::Span;
use crate::vm::bytecode::{Class, ClassId, Primitive, Selector};
use cafebabe::MethodAccessFlags;
use cafebabe::constant_pool::MethodHandle;

const FAILED_ASSERTIONS: [&str; 2] = ["java/lang/AssertionError", "junit/framework/AssertionFailedError"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// By its class name.
    Named(String),
    /// The boxes of this class that the JVM caches. Here they are plain values.
    Cached(&'static str),
    /// The one object with the static fields of a class.
    Statics(String),
    /// The one `Class` object for a descriptor.
    Mirror(String),
    Lambda(usize),
    Marker(Marker),
}

/// Supertypes that only the machine knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Marker {
    LacksFields,
    FailedAssertion,
    Nothing,
}

#[derive(Default)]
pub struct Known {
    pub is_instantiated: bool,
    /// Its subtypes that have objects.
    pub instances: Vec<ClassId>,
    /// Those with it as their receiver's type.
    pub selectors: Vec<Selector>,
}

#[derive(Clone)]
pub struct Lambda<'a> {
    pub name: String,
    pub interfaces: Vec<String>,
    pub method: String,
    /// With those of its bridges.
    pub descriptors: Vec<String>,
    /// What its arguments are cast to.
    pub exact_descriptor: String,
    pub captured: Vec<String>,
    pub target: MethodHandle<'a>,
    /// Absent in a library.
    pub span: Option<Span>,
}

impl<'a> Linker<'_, '_, 'a> {
    pub fn type_id(&mut self, of: Type) -> ClassId {
        if let Some(index) = self.types.get_index_of(&of) {
            return ClassId(index as u32);
        }
        let name = match &of {
            Type::Named(name) | Type::Statics(name) => dotted(name),
            Type::Cached(name) => dotted(name),
            Type::Mirror(_) => dotted(CLASS),
            Type::Lambda(index) => self.lambdas[*index].name.clone(),
            Type::Marker(marker) => format!("{marker:?}"),
        };
        let is_anonymous = matches!(of, Type::Statics(_) | Type::Mirror(_));
        self.program.classes.push(Class { name, is_anonymous, ..Class::default() });
        ClassId(self.types.insert_full(of, Known::default()).0 as u32)
    }

    pub fn type_of(&self, id: ClassId) -> Type {
        self.types.get_index(id.0 as usize).map_or(Type::Marker(Marker::Nothing), |(of, _)| of.clone())
    }

    pub fn is_instantiated(&self, of: &Type) -> bool {
        self.types.get(of).is_some_and(|known| known.is_instantiated)
    }

    pub fn lambda(&self, index: usize) -> &Lambda<'a> {
        &self.lambdas[index]
    }

    pub fn add_lambda(&mut self, lambda: Lambda<'a>) -> Type {
        self.lambdas.push(lambda);
        Type::Lambda(self.lambdas.len() - 1)
    }

    pub fn instantiate_cached(&mut self, of: &'static PrimitiveType) -> Result<(), Trouble> {
        self.instantiate(Type::Cached(of.box_class)).map(drop)
    }

    pub fn instantiate(&mut self, of: Type) -> Result<ClassId, Trouble> {
        let id = self.type_id(of.clone());
        if self.types[id.0 as usize].is_instantiated {
            return Ok(id);
        }
        let mut supertypes = vec![id];
        supertypes.extend(self.supertypes(&of)?.into_iter().map(|supertype| self.type_id(supertype)));
        supertypes.sort();
        supertypes.dedup();
        self.types[id.0 as usize].is_instantiated = true;
        self.program.classes[id.0 as usize].supertypes = supertypes.clone();
        if let Type::Named(name) = &of {
            self.describe(id, name)?;
        }
        for supertype in supertypes {
            self.types[supertype.0 as usize].instances.push(id);
            for selector in self.types[supertype.0 as usize].selectors.clone() {
                self.bind(id, selector)?;
            }
        }
        Ok(id)
    }

    fn describe(&mut self, id: ClassId, name: &str) -> Result<(), Trouble> {
        let (loaded, class) = (self.classes.load(name)?, &mut self.program.classes[id.0 as usize]);
        class.is_anonymous = annotation(&loaded.file.attributes, "x10mc/Anonymous").is_some();
        if let Some(shown) = text_of(annotation(&loaded.file.attributes, "x10mc/Named")) {
            class.name = shown.into();
        }
        let element = name.strip_prefix('[').and_then(descriptor::as_primitive);
        class.element = element.and_then(|element| {
            descriptor::zero(element.descriptor).primitive().filter(|it| *it != Primitive::Boolean)
        });
        Ok(())
    }

    fn supertypes(&mut self, of: &Type) -> Result<Vec<Type>, Trouble> {
        let mut names = Vec::new();
        match of {
            Type::Named(name) => names = self.supertype_names(name)?,
            Type::Cached(name) => names = self.supertype_names(name)?,
            Type::Mirror(_) => names = self.supertype_names(CLASS)?,
            Type::Lambda(index) => {
                for interface in self.lambdas[*index].interfaces.clone() {
                    names.extend(self.supertype_names(&interface)?);
                }
            }
            Type::Statics(_) | Type::Marker(_) => {}
        }
        let lacks_fields =
            matches!(of, Type::Cached(_)) || matches!(of, Type::Named(name) if name == STRING || name.starts_with('['));
        let is_failed_assertion = names.iter().any(|name| FAILED_ASSERTIONS.contains(&name.as_str()));
        let markers = [(lacks_fields, Marker::LacksFields), (is_failed_assertion, Marker::FailedAssertion)];
        let markers = markers.into_iter().filter(|(applies, _)| *applies).map(|(_, marker)| Type::Marker(marker));
        Ok(names.into_iter().map(Type::Named).chain(markers).collect())
    }

    /// Its own is among them.
    pub fn supertype_names(&mut self, class: &str) -> Result<Vec<String>, Trouble> {
        let Some(element) = class.strip_prefix('[') else {
            return Ok(self.classes.load(class)?.supertypes().iter().map(|class| class.name.clone()).collect());
        };
        let of_elements = match descriptor::class_of(element).map(|element| (element, self.supertype_names(element))) {
            // An array of a class that is not modelled can still be made, and hold null.
            Some((element, Err(Trouble::Unsupported(_)))) => vec![element.to_owned(), OBJECT.into()],
            Some((_, names)) => names?,
            None => Vec::new(),
        };
        let arrays = of_elements.iter().map(|name| format!("[{}", descriptor::of_class(name)));
        Ok(arrays.chain([class, OBJECT, "java/lang/Cloneable", "java/io/Serializable"].map(String::from)).collect())
    }

    pub(super) fn bind(&mut self, instance: ClassId, selector: Selector) -> Result<(), Trouble> {
        let resolved = self.selectors[selector.0 as usize].clone();
        let routine = self.select(instance, &resolved)?;
        let function = self.function(routine);
        self.program.classes[instance.0 as usize].methods.push((selector, function));
        Ok(())
    }

    fn select(&mut self, instance: ClassId, resolved: &Method<'a>) -> Result<Routine, Trouble> {
        let (name, descriptor) = (resolved.name(), resolved.descriptor());
        let parameters = descriptor::signature(descriptor).0.len() as u16 + 1;
        let candidates = match self.type_of(instance) {
            Type::Named(class) => vec![class],
            Type::Cached(class) => vec![class.into()],
            Type::Lambda(index) => {
                let lambda = &self.lambdas[index];
                if lambda.method == name && lambda.descriptors.iter().any(|it| it == descriptor) {
                    return Ok(Routine::Lambda(instance, descriptor.into()));
                }
                lambda.interfaces.clone()
            }
            Type::Mirror(_) | Type::Statics(_) | Type::Marker(_) => vec![CLASS.into()],
        };
        for class in &candidates {
            let selected = self.classes.load(class)?.select(resolved).filter(|it| !it.has(MethodAccessFlags::ABSTRACT));
            match selected.map(|method| method.patched()) {
                Some(method) if method.is_builtin() => return Ok(Routine::Builtin(instance, name.into(), parameters)),
                Some(method) => return Ok(Routine::Method(method.class.name.clone(), method.index)),
                None => {}
            }
        }
        Ok(Routine::Unsupported(call_in_words(&candidates[0], name, descriptor), parameters))
    }
}

impl Method<'_> {
    /// The linker writes it anew for each type.
    pub fn is_builtin(&self) -> bool {
        self.has(MethodAccessFlags::NATIVE) && !self.is_static() && [OBJECT, CLASS].contains(&self.class.name.as_str())
    }
}
