//! Constant folding, and the overriding of constants from the command line.

use super::{Lazy, World};
use crate::source::{Diagnostic, FileId};
use crate::vm::bytecode::arithmetic;
use crate::vm::bytecode::{Primitive, Value};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Constant, Expr, ExprKind};
use crate::x10::compile::types::{FieldRef, Type, fits, number};
use crate::x10::natives;

/// Constants can double a string at each step.
const MAX_FOLDED_TEXT: usize = 1 << 16;

impl World<'_> {
    /// The value of a static field, if it is known without running anything.
    pub fn constant(&mut self, field: FieldRef) -> Option<Constant> {
        match &self[field].constant {
            Lazy::Done(constant) => return constant.clone(),
            Lazy::InProgress => return None,
            Lazy::Pending => self[field].constant = Lazy::InProgress,
        }
        let body = self[field].initializer.map(|initializer| self.body(initializer));
        let constant = body.clone().flatten().and_then(|body| self.fold(body.value()?));
        self[field].constant = if matches!(body, Some(None)) { Lazy::Pending } else { Lazy::Done(constant.clone()) };
        constant
    }

    pub fn fold(&mut self, expr: &Expr) -> Option<Constant> {
        let value = match &expr.kind {
            ExprKind::Constant(constant) => return Some(constant.clone()),
            ExprKind::Static(field) => return self.constant(*field),
            ExprKind::Unary(op, operand) => arithmetic::unary(*op, self.fold_scalar(operand)?),
            ExprKind::Convert(operand) => arithmetic::convert(expr.ty.primitive()?, self.fold_scalar(operand)?),
            ExprKind::Binary(op, left, right) => {
                arithmetic::binary(*op, self.fold_scalar(left)?, self.fold_scalar(right)?)?
            }
            ExprKind::Equal(left, right) => Value::Boolean(self.fold_scalar(left)? == self.fold_scalar(right)?),
            ExprKind::Conditional(condition, then, otherwise) => {
                let holds = self.fold_scalar(condition)? == Value::Boolean(true);
                return deeper(|| self.fold(if holds { then } else { otherwise }));
            }
            ExprKind::Concat(left, right) => {
                let text = [self.fold_text(left)?, self.fold_text(right)?].concat();
                return (text.len() <= MAX_FOLDED_TEXT).then_some(Constant::Text(text));
            }
            _ => return None,
        };
        Some(Constant::Scalar(value))
    }

    pub fn fold_scalar(&mut self, expr: &Expr) -> Option<Value> {
        match deeper(|| self.fold(expr))? {
            Constant::Scalar(value) => Some(value),
            Constant::Text(_) => None,
        }
    }

    fn fold_text(&mut self, expr: &Expr) -> Option<Vec<u16>> {
        Some(match deeper(|| self.fold(expr))? {
            Constant::Scalar(Value::Char(unit)) => vec![unit],
            Constant::Scalar(value) => natives::to_text(value).encode_utf16().collect(),
            Constant::Text(text) => text,
        })
    }

    pub(super) fn apply_defines(&mut self, defines: &[(String, String)], first_file: FileId) {
        let mut overrides = Vec::new();
        for (name, text) in defines {
            match self
                .defined_field("-D", name, first_file)
                .and_then(|field| Ok((field, self.defined_value(field, text)?)))
            {
                Ok(entry) => overrides.push(entry),
                Err(diagnostic) => self.errors.push(diagnostic),
            }
        }
        for field in &mut self.fields {
            field.constant = Lazy::Pending;
        }
        for (field, value) in overrides {
            self[field].constant = Lazy::Done(Some(value));
        }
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
        fields.into_iter().filter_map(size).collect()
    }

    /// `name` is that of the field, or `Class.name`. The first file comes before the others.
    pub fn defined_field(&mut self, option: &str, name: &str, first_file: FileId) -> Result<FieldRef, Diagnostic> {
        let mut constants: Vec<FieldRef> = (0..self.fields.len()).map(FieldRef).collect();
        constants.retain(|&field| self[field].is_static && !self.is_library(self[field].owner));
        constants.retain(|&field| !self[field].is_script_local() || self.constant(field).is_some());
        let full_name = |field: FieldRef| format!("{}.{}", self[self[field].owner].name, self[field].name);
        let mut found = constants.clone();
        found.retain(|&field| format!(".{}", full_name(field)).ends_with(&format!(".{name}")));
        if found.iter().any(|&field| self[field].span.file == first_file) {
            found.retain(|&field| self[field].span.file == first_file);
        }
        match found.as_slice() {
            [field] => Ok(*field),
            [] => {
                constants.retain(|&field| self[field].span.file == first_file);
                let names: Vec<_> = constants.iter().map(|&field| self[field].name).collect();
                let note = match names.as_slice() {
                    [] => format!("{option} takes a `static val`, or a script's top-level `val` with a constant value"),
                    _ => format!("the program has {}", names.join(", ")),
                };
                Err(Diagnostic::new(format!("{option} {name}: the program has no constant `{name}`")).note(note))
            }
            _ => {
                let names: Vec<_> = found.into_iter().map(full_name).collect();
                Err(Diagnostic::new(format!("{option} {name} is ambiguous: write one of {}", names.join(", "))))
            }
        }
    }

    fn defined_value(&mut self, field: FieldRef, text: &str) -> Result<Constant, Diagnostic> {
        let ty = self.field_type(field);
        let value = match ty {
            Type::Primitive(primitive) => parse_primitive(primitive, text).map(Constant::Scalar),
            _ if ty == self.string() => Some(Constant::Text(text.encode_utf16().collect())),
            _ => None,
        };
        value.ok_or_else(|| {
            let (name, ty) = (self[field].name, self.show(&ty));
            Diagnostic::new(format!("-D {name}={text}: `{text}` is not a value of type {ty}"))
                .label(self[field].span, format!("`{name}` has type {ty}"))
        })
    }
}

fn parse_primitive(primitive: Primitive, text: &str) -> Option<Value> {
    match primitive {
        Primitive::Boolean => text.parse().ok().map(Value::Boolean),
        Primitive::Float => text.parse().ok().map(Value::Float),
        Primitive::Double => text.parse().ok().map(Value::Double),
        Primitive::Char => u16::try_from(u32::from(text.parse::<char>().ok()?)).ok().map(Value::Char),
        _ => text.parse().ok().filter(|&value| fits(primitive, value)).map(|value| number(primitive, value)),
    }
}
