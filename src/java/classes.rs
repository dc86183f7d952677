//! Loaded classes, and the JVM's rules for finding their members.

use super::descriptor::{self, OBJECT, THROWABLE, dotted};
use super::input::{ClassPath, Origin};
use crate::source::Diagnostic;
use cafebabe::attributes::{Annotation, AnnotationElementValue, AttributeData, AttributeInfo, CodeData};
use cafebabe::{ClassAccessFlags, ClassFile, FieldInfo, MethodAccessFlags, MethodInfo};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use std::rc::Rc;

const DEEPEST_HIERARCHY: usize = 200;

/// Why code cannot be lowered.
#[derive(Clone, Debug)]
pub enum Trouble {
    /// That matters only if an execution gets there.
    Unsupported(String),
    Invalid(Diagnostic),
}

pub struct Class<'a> {
    pub file: ClassFile<'a>,
    pub name: String,
    pub origin: Origin,
    pub place: String,
    pub superclass: Option<Rc<Class<'a>>>,
    pub interfaces: Vec<Rc<Class<'a>>>,
    /// The class of our library that replaces some of its members.
    pub patch: Option<Rc<Class<'a>>>,
    /// Otherwise it is of the JDK, and only its patch can run.
    pub is_runnable: bool,
    /// In the order of the file, by name and descriptor.
    methods: IndexMap<String, (), rustc_hash::FxBuildHasher>,
}

#[derive(Clone)]
pub struct Method<'a> {
    pub class: Rc<Class<'a>>,
    pub index: usize,
}

#[derive(Clone)]
pub struct Field<'a> {
    pub class: Rc<Class<'a>>,
    pub index: usize,
}

pub struct Classes<'a> {
    pub path: &'a ClassPath,
    bytes: &'a boxcar::Vec<Vec<u8>>,
    loaded: FxHashMap<String, Result<Rc<Class<'a>>, Trouble>>,
    loading: Vec<String>,
    runnable: String,
}

/// The parser panics on some damaged files.
pub fn parse(bytes: &[u8]) -> Result<ClassFile<'_>, String> {
    let parsed = std::panic::catch_unwind(|| cafebabe::parse_class(bytes).map_err(|why| why.to_string()));
    parsed.unwrap_or_else(|_| Err("its constants do not fit together".into()))
}

impl<'a> Classes<'a> {
    pub fn new(path: &'a ClassPath, bytes: &'a boxcar::Vec<Vec<u8>>) -> Self {
        let runnable =
            String::from_utf8_lossy(&path.library_entry("x10mc/runnable.txt").unwrap_or_default()).into_owned();
        Classes { path, bytes, loaded: FxHashMap::default(), loading: Vec::new(), runnable }
    }

    /// An array has the members of `Object`.
    pub fn load(&mut self, name: &str) -> Result<Rc<Class<'a>>, Trouble> {
        let name = if name.starts_with('[') { OBJECT } else { name };
        if let Some(known) = self.loaded.get(name) {
            return known.clone();
        }
        if self.loading.len() > DEEPEST_HIERARCHY || self.loading.iter().any(|other| other == name) {
            return Err(Trouble::Invalid(Diagnostic::new(format!(
                "the class {} is among its own supertypes",
                dotted(name)
            ))));
        }
        self.loading.push(name.into());
        let class = self.read(name).map(Rc::new);
        self.loading.pop();
        self.loaded.insert(name.into(), class.clone());
        class
    }

    fn read(&mut self, name: &str) -> Result<Class<'a>, Trouble> {
        let Some(found) = self.path.find(name).map_err(Trouble::Invalid)? else {
            let is_of_jdk =
                ["java/", "javax/", "jdk/", "sun/", "com/sun/"].iter().any(|prefix| name.starts_with(prefix));
            let why = if is_of_jdk { "" } else { ", which is not on the class path" };
            return Err(Trouble::Unsupported(format!("the class {}{why}", dotted(name))));
        };
        let damaged = |why: String| Trouble::Invalid(Diagnostic::new(format!("cannot read {}: {why}", found.place)));
        let file = match parse(&self.bytes[self.bytes.push(found.bytes)]) {
            Ok(file) if *file.this_class == *name => file,
            Ok(file) => return Err(damaged(format!("it holds the class {}", dotted(&file.this_class)))),
            Err(why) if found.origin == Origin::Jdk || self.path.compiled_classes().any(|it| it == name) => {
                return Err(Trouble::Unsupported(format!("the class file of {} ({why})", dotted(name))));
            }
            Err(why) => return Err(damaged(format!("it is damaged: {why}"))),
        };
        let superclass = file.super_class.as_ref().map(|name| self.load(name)).transpose()?;
        let interfaces = file.interfaces.iter().map(|name| self.load(name)).collect::<Result<_, _>>()?;
        let patch = format!("{}Patch", name.replace('$', "_"));
        let has_patch = found.origin == Origin::Jdk && self.path.library_entry(&format!("{patch}.class")).is_some();
        let patch = has_patch.then(|| self.load(&patch)).transpose()?;
        let methods: IndexMap<_, _, _> =
            file.methods.iter().map(|it| (format!("{}{}", it.name, it.descriptor), ())).collect();
        if methods.len() != file.methods.len() || superclass.is_none() && name != OBJECT {
            return Err(damaged("it is damaged".into()));
        }
        let is_exception = superclass.as_ref().is_some_and(|parent| parent.chain().any(|it| it.name == THROWABLE));
        let is_runnable = found.origin != Origin::Jdk || is_exception || self.may_run(name);
        Ok(Class {
            file,
            name: name.into(),
            origin: found.origin,
            place: found.place,
            superclass,
            interfaces,
            patch,
            is_runnable,
            methods,
        })
    }

    fn may_run(&self, class: &str) -> bool {
        let fits = |rule: &str| match rule.strip_suffix('/') {
            Some(package) => descriptor::package(class) == package,
            None => class.strip_prefix(rule).is_some_and(|rest| rest.is_empty() || rest.starts_with('$')),
        };
        let last = self.runnable.lines().rev().find(|rule| fits(rule.trim_start_matches('-')));
        last.is_some_and(|rule| !rule.starts_with('-'))
    }

    pub fn method(&mut self, class: &str, name: &str, descriptor: &str) -> Result<Method<'a>, Trouble> {
        let loaded = self.load(class)?;
        let inherited = loaded.chain().find_map(|class| class.declared(name, descriptor));
        let found = inherited.or_else(|| loaded.supertypes().iter().find_map(|class| class.declared(name, descriptor)));
        found.ok_or_else(|| missing(&loaded, &call_in_words(class, name, descriptor)))
    }

    pub fn field(&mut self, class: &str, name: &str, descriptor: &str) -> Result<Field<'a>, Trouble> {
        let loaded = self.load(class)?;
        loaded.field(name, descriptor).ok_or_else(|| missing(&loaded, &format!("{}.{name}", dotted(class))))
    }
}

fn missing(class: &Rc<Class<'_>>, member: &str) -> Trouble {
    let is_all_users = class.supertypes().iter().all(|it| it.origin.is_users() || it.name == OBJECT);
    let why = if is_all_users && class.name != OBJECT { ", which that class does not have" } else { "" };
    Trouble::Unsupported(format!("{member}{why}"))
}

/// Such as `java.lang.String.valueOf(int)`.
pub fn call_in_words(class: &str, name: &str, descriptor: &str) -> String {
    let parameters: Vec<_> =
        descriptor::signature(descriptor).0.into_iter().map(descriptor::of_type_in_source).collect();
    let callee = if name == "<init>" { format!("new {}", dotted(class)) } else { format!("{}.{name}", dotted(class)) };
    format!("{callee}({})", parameters.join(", "))
}

impl<'a> Class<'a> {
    pub fn is_interface(&self) -> bool {
        self.file.access_flags.contains(ClassAccessFlags::INTERFACE)
    }

    /// Itself and its superclasses.
    pub fn chain(self: &Rc<Self>) -> impl Iterator<Item = Rc<Class<'a>>> + use<'a> {
        std::iter::successors(Some(self.clone()), |class| class.superclass.clone())
    }

    /// Itself first.
    pub fn supertypes(self: &Rc<Self>) -> Vec<Rc<Class<'a>>> {
        let (mut all, mut next) = (vec![self.clone()], 0);
        while let Some(class) = all.get(next).cloned() {
            next += 1;
            for parent in class.superclass.iter().chain(&class.interfaces) {
                all.extend(all.iter().all(|known| !Rc::ptr_eq(known, parent)).then(|| parent.clone()));
            }
        }
        all
    }

    pub fn is_below(self: &Rc<Self>, name: &str) -> bool {
        self.supertypes().iter().any(|class| class.name == name)
    }

    pub fn declared(self: &Rc<Self>, name: &str, descriptor: &str) -> Option<Method<'a>> {
        Some(Method { class: self.clone(), index: self.methods.get_index_of(&format!("{name}{descriptor}"))? })
    }

    pub fn methods(self: &Rc<Self>) -> impl Iterator<Item = Method<'a>> + use<'a> {
        let class = self.clone();
        (0..self.methods.len()).map(move |index| Method { class: class.clone(), index })
    }

    fn field(self: &Rc<Self>, name: &str, descriptor: &str) -> Option<Field<'a>> {
        let own =
            self.file.fields.iter().position(|field| field.name == name && field.descriptor.to_string() == descriptor);
        let inherited =
            || self.interfaces.iter().chain(&self.superclass).find_map(|parent| parent.field(name, descriptor));
        own.map(|index| Field { class: self.clone(), index }).or_else(inherited)
    }

    /// The method that a virtual call of `resolved` runs on an object of this class.
    pub fn select(self: &Rc<Self>, resolved: &Method<'a>) -> Option<Method<'a>> {
        let (name, descriptor) = (resolved.name(), resolved.descriptor());
        let is_hidden = resolved.class.name.starts_with("x10mc/");
        let candidate = |class: &Rc<Class<'a>>| {
            let method = class.declared(name, descriptor).filter(|_| !is_hidden || !class.origin.is_users())?;
            (!method.has(MethodAccessFlags::STATIC | MethodAccessFlags::PRIVATE)).then_some(method)
        };
        let chain: Vec<_> = self.chain().collect();
        let below = chain.iter().position(|class| Rc::ptr_eq(class, &resolved.class));
        let mut selected = below.map(|_| resolved.clone());
        for method in chain[..below.unwrap_or(chain.len())].iter().rev().filter_map(candidate) {
            let is_visible = |overridden: &Method<'a>| {
                overridden.has(MethodAccessFlags::PUBLIC | MethodAccessFlags::PROTECTED)
                    || descriptor::package(&overridden.class.name) == descriptor::package(&method.class.name)
            };
            if below.is_none() || is_visible(resolved) || selected.as_ref().is_some_and(is_visible) {
                selected = Some(method);
            }
        }
        selected.or_else(|| {
            let all: Vec<_> =
                self.supertypes().iter().filter(|class| class.is_interface()).filter_map(candidate).collect();
            let is_overridden = |method: &Method<'a>| {
                all.iter()
                    .any(|other| !Rc::ptr_eq(&other.class, &method.class) && other.class.is_below(&method.class.name))
            };
            all.iter().find(|method| !method.has(MethodAccessFlags::ABSTRACT) && !is_overridden(method)).cloned()
        })
    }

    pub fn attributes(&self) -> impl Iterator<Item = &AttributeData<'a>> {
        self.file.attributes.iter().map(|attribute| &attribute.data)
    }

    /// Below a package root.
    pub fn source_path(&self) -> String {
        let named = self
            .attributes()
            .find_map(|it| if let AttributeData::SourceFile(name) = it { Some(name.to_string()) } else { None });
        let outermost = || format!("{}.java", descriptor::in_source(&self.name).split('$').next().unwrap_or_default());
        let file = named.filter(|name| !name.contains(['/', '\\'])).unwrap_or_else(outermost);
        match descriptor::package(&self.name) {
            "" => file,
            package => format!("{package}/{file}"),
        }
    }

    /// As `Class.getSimpleName` gives it.
    pub fn simple_name(&self) -> String {
        let nested = self.attributes().find_map(|attribute| match attribute {
            AttributeData::InnerClasses(all) => all.iter().find(|entry| entry.inner_class_info == self.name),
            _ => None,
        });
        nested.map_or_else(
            || descriptor::in_source(&self.name),
            |entry| entry.inner_name.as_deref().unwrap_or_default().into(),
        )
    }
}

impl<'a> Method<'a> {
    pub fn info(&self) -> &MethodInfo<'a> {
        &self.class.file.methods[self.index]
    }

    pub fn name(&self) -> &str {
        &self.info().name
    }

    pub fn descriptor(&self) -> &str {
        self.class.methods.get_index(self.index).map_or("", |(key, ())| &key[self.name().len()..])
    }

    /// Any of them.
    pub fn has(&self, flags: MethodAccessFlags) -> bool {
        self.info().access_flags.intersects(flags)
    }

    pub fn is_static(&self) -> bool {
        self.has(MethodAccessFlags::STATIC)
    }

    pub fn code(&self) -> Option<&CodeData<'a>> {
        self.info()
            .attributes
            .iter()
            .find_map(|it| if let AttributeData::Code(code) = &it.data { Some(code) } else { None })
    }

    pub fn annotation(&self, class: &str) -> Option<&Annotation<'a>> {
        annotation(&self.info().attributes, class)
    }

    pub fn in_words(&self) -> String {
        call_in_words(&self.class.name, self.name(), self.descriptor())
    }

    /// What runs in its place.
    pub fn patched(&self) -> Method<'a> {
        let Some(patch) = &self.class.patch else { return self.clone() };
        let receiver = if self.is_static() { String::new() } else { descriptor::of_class(&self.class.name) };
        let name = if self.name() == "<init>" { "construct" } else { self.name() };
        let found = patch.declared(name, &format!("({receiver}{}", &self.descriptor()[1..]));
        found.filter(|method| method.is_static() && name != "<clinit>").unwrap_or_else(|| self.clone())
    }
}

impl<'a> Field<'a> {
    pub fn info(&self) -> &FieldInfo<'a> {
        &self.class.file.fields[self.index]
    }
}

pub fn annotation<'c, 'a>(attributes: &'c [AttributeInfo<'a>], class: &str) -> Option<&'c Annotation<'a>> {
    let lists = attributes.iter().filter_map(|attribute| match &attribute.data {
        AttributeData::RuntimeVisibleAnnotations(all) | AttributeData::RuntimeInvisibleAnnotations(all) => Some(all),
        _ => None,
    });
    lists.flatten().find(|it| descriptor::class_of(&it.type_descriptor.to_string()) == Some(class))
}

/// The string that an annotation of the library has.
pub fn text_of<'c>(annotation: Option<&'c Annotation<'_>>) -> Option<&'c str> {
    if let AnnotationElementValue::StringConstant(text) = &annotation?.elements.first()?.value {
        Some(text)
    } else {
        None
    }
}
