//! `-D`, which gives a variable another initial value.

use super::{Lazy, World};
use crate::source::{Diagnostic, FileId, Span};
use crate::vm::bytecode::{Primitive, Value, arithmetic};
use crate::x10::compile::request::Request;
use crate::x10::compile::tree::Constant;
use crate::x10::compile::types::{FieldRef, Type, fits, number};
use rustc_hash::FxHashMap;

/// A smaller number in a local or an instance field is seldom what makes a program large.
const LEAST_LOCAL_SIZE: i128 = 8;

/// A local or an instance field that is initialised with a constant.
#[derive(Clone)]
pub struct Settable {
    /// `Class.method.name` or `Class.name`.
    pub path: String,
    /// That of its name.
    pub span: Span,
    pub ty: Type,
    /// If that is a plain integer.
    pub size: Option<i128>,
}

/// New initial values, by the places of the variables' names.
pub type Overrides = FxHashMap<Span, Constant>;

fn is_called(path: &str, name: &str) -> bool {
    path.strip_suffix(name).is_some_and(|before| before.is_empty() || before.ends_with('.'))
}

impl World<'_> {
    pub fn apply_defines(&mut self, request: &Request) -> Result<(), Vec<Diagnostic>> {
        let (mut constants, mut errors) = (Vec::new(), Vec::new());
        for (name, text) in &request.defines {
            errors.extend(self.define(name, text, request.files[0], &mut constants).err());
        }
        for field in &mut self.fields {
            field.constant = Lazy::Pending;
        }
        for (field, value) in constants {
            self[field].constant = Lazy::Done(Some(value));
            self.defined_fields.push(field);
        }
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// Static fields come before other variables.
    fn define(
        &mut self,
        name: &str,
        text: &str,
        first_file: FileId,
        constants: &mut Vec<(FieldRef, Constant)>,
    ) -> Result<(), Diagnostic> {
        let with_line = |it: &Settable| format!("{}:{}", it.path, self.sources.line_and_column(it.span).0);
        let mut found = self.settables.clone();
        found.retain(|it| is_called(&it.path, name) || is_called(&with_line(it), name));
        found.sort_by_key(|it| it.span);
        found.dedup_by_key(|it| it.span);
        let is_unique = |it: &Settable| found.iter().filter(|other| other.path == it.path).count() == 1;
        let names: Vec<_> =
            found.iter().map(|it| if is_unique(it) { it.path.clone() } else { with_line(it) }).collect();
        let is_static = self.static_constants().into_iter().any(|field| is_called(&self.path_of(field), name));
        match found.as_slice() {
            [variable] if !is_static => {
                let value = self.defined_value(name, &variable.ty, variable.span, text)?;
                self.overrides.insert(variable.span, value);
            }
            [_, _, ..] if !is_static => {
                return Err(Diagnostic::new(format!("-D {name} is ambiguous: write one of {}", names.join(", "))));
            }
            _ => {
                let field = self.defined_field("-D", name, first_file)?;
                let ty = self.field_type(field);
                constants.push((field, self.defined_value(self[field].name, &ty, self[field].span, text)?));
            }
        }
        Ok(())
    }

    /// The user's, in the order of their declarations.
    pub fn static_fields(&self) -> Vec<FieldRef> {
        let fields = (0..self.fields.len()).map(FieldRef);
        fields.filter(|&field| self[field].is_static && !self.is_library(self[field].owner)).collect()
    }

    fn static_constants(&mut self) -> Vec<FieldRef> {
        let mut constants = self.static_fields();
        constants.retain(|&field| !self[field].is_script_local() || self.constant(field).is_some());
        constants
    }

    fn path_of(&self, field: FieldRef) -> String {
        format!("{}.{}", self[self[field].owner].name, self[field].name)
    }

    /// The integer constants above one in `first_file`, each under a name that `-D` takes.
    pub fn sizes(&mut self, first_file: FileId) -> Vec<(String, i128)> {
        let mut fields: Vec<FieldRef> = (0..self.fields.len()).map(FieldRef).collect();
        fields.retain(|&field| self[field].is_static && self[field].span.file == first_file);
        let size = |field: FieldRef| {
            let Constant::Scalar(value) = self.constant(field)? else { return None };
            let (short, long) = (self[field].name, format!("{}.{}", self[self[field].owner].name, self[field].name));
            let name = if self.defined_field("-D", short, first_file).is_ok() { short.into() } else { long };
            Some((name, arithmetic::as_integer(value).filter(|&size| size > 1 && !matches!(value, Value::Char(_)))?))
        };
        let mut sizes: Vec<_> = fields.into_iter().filter_map(size).collect();
        let is_unique =
            |it: &&Settable| self.settables.iter().all(|other| other.path != it.path || other.span == it.span);
        for variable in self.settables.iter().filter(|it| it.span.file == first_file).filter(is_unique) {
            let size = variable.size.filter(|&size| size >= LEAST_LOCAL_SIZE).map(|size| (variable.path.clone(), size));
            sizes.extend(size.filter(|size| !sizes.contains(size)));
        }
        sizes
    }

    /// `name` is that of the field, or `Class.name`. The first file comes before the others.
    pub fn defined_field(&mut self, option: &str, name: &str, first_file: FileId) -> Result<FieldRef, Diagnostic> {
        let mut constants = self.static_constants();
        let mut found = constants.clone();
        found.retain(|&field| is_called(&self.path_of(field), name));
        if found.iter().any(|&field| self[field].span.file == first_file) {
            found.retain(|&field| self[field].span.file == first_file);
        }
        match found.as_slice() {
            [field] => Ok(*field),
            [] => {
                constants.retain(|&field| self[field].span.file == first_file);
                let names: Vec<_> = constants.iter().map(|&field| self[field].name).collect();
                let note = match names.as_slice() {
                    [] if option == "-D" => "-D takes a variable that is initialised with a constant".into(),
                    [] => format!("{option} takes a `static val`, or a script's top-level `val` with a constant value"),
                    _ => format!("the program has {}", names.join(", ")),
                };
                Err(Diagnostic::new(format!("{option} {name}: the program has no constant `{name}`")).note(note))
            }
            _ => {
                let names: Vec<_> = found.into_iter().map(|field| self.path_of(field)).collect();
                Err(Diagnostic::new(format!("{option} {name} is ambiguous: write one of {}", names.join(", "))))
            }
        }
    }

    fn defined_value(&mut self, name: &str, ty: &Type, span: Span, text: &str) -> Result<Constant, Diagnostic> {
        let value = match *ty {
            Type::Primitive(primitive) => parse_primitive(primitive, text).map(Constant::Scalar),
            _ if *ty == self.string() => Some(Constant::Text(text.encode_utf16().collect())),
            _ => None,
        };
        value.ok_or_else(|| {
            let ty = self.show(ty);
            Diagnostic::new(format!("-D {name}={text}: `{text}` is not a value of type {ty}"))
                .label(span, format!("`{name}` has type {ty}"))
        })
    }
}

fn parse_primitive(primitive: Primitive, text: &str) -> Option<Value> {
    match primitive {
        Primitive::Boolean => text.parse().ok().map(Value::Boolean),
        Primitive::Float => text.parse().ok().map(Value::Float),
        Primitive::Double => text.parse().ok().map(Value::Double),
        Primitive::Char => u16::try_from(u32::from(text.parse::<char>().ok()?)).ok().map(Value::Char),
        _ => {
            let digits = text.strip_suffix(['n', 'N', 'l', 'L']).unwrap_or(text);
            digits.parse().ok().filter(|&value| fits(primitive, value)).map(|value| number(primitive, value))
        }
    }
}
