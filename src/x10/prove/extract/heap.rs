//! Objects, and what their fields and elements refer to.
//!
//! An object is named by its allocation and the indices of the loops around that. A slot that only
//! one assignment ever fills holds null or what that assignment gives it, as a function of the
//! object and the subscripts: so the rows of a matrix are told apart. If a second assignment turns
//! up after that was relied on, extraction starts again with the slot unknown.

use super::value::Value;
use super::{Extracted, Extractor};
use crate::source::{Diagnostic, Span};
use crate::x10::compile::types::{FieldRef, Type};
use crate::x10::prove::algebra::{Formula, Poly, Variable};
use crate::x10::prove::kernel::{Access, Node, Reference, Slot};
use crate::x10::syntax::ast::ClassKind;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The slots that are not followed: of the objects made at one place, or of all.
pub type Unstable = FxHashSet<(Option<Span>, Slot)>;

pub struct Site {
    pub ty: Type,
    span: Span,
    /// The static field whose initialiser makes it.
    maker: Option<FieldRef>,
    indices: Vec<Variable>,
    /// The sizes of a rail or an array, in terms of `indices`.
    extents: Vec<Value>,
    contents: FxHashMap<Slot, Content>,
    pub is_exposed: bool,
}

struct Content {
    /// The coordinates and subscripts to which `value` was assigned.
    keys: Vec<Option<Poly>>,
    value: Value,
    is_relied_on: bool,
}

/// A slot of whatever object a value refers to.
pub struct Location<'v> {
    pub object: &'v Value,
    pub slot: Slot,
    /// With their places.
    pub subscripts: &'v [(Value, Span)],
    pub span: Span,
}

impl Location<'_> {
    pub fn scalar(object: &Value, slot: Slot, span: Span) -> Location<'_> {
        Location { object, slot, subscripts: &[], span }
    }

    fn keys(&self, object: &Reference) -> Vec<Option<Poly>> {
        object.coordinates.iter().cloned().map(Some).chain(self.numbers()).collect()
    }

    fn numbers(&self) -> impl Iterator<Item = Option<Poly>> {
        self.subscripts.iter().map(|(value, _)| value.number().cloned())
    }
}

impl Extractor<'_, '_> {
    pub fn allocate(&mut self, ty: &Type, extents: Vec<Value>, span: Span) -> Reference {
        let (span, indices) = (self.users(span), self.position.indices.clone());
        let coordinates = indices.iter().map(|&index| index.into()).collect();
        self.sites.push(Site {
            ty: ty.clone(),
            span,
            maker: self.position.initializing,
            indices,
            extents,
            contents: FxHashMap::default(),
            is_exposed: false,
        });
        Reference { site: self.sites.len() - 1, coordinates }
    }

    pub fn extents(&self, object: &Reference) -> Vec<Value> {
        let site = &self.sites[object.site];
        let indices = site.indices.iter().copied().zip(object.coordinates.iter().cloned()).collect();
        site.extents.iter().map(|extent| extent.instantiated(&indices)).collect()
    }

    /// Does something to each object that a value may refer to, which is `None` if it is unknown.
    pub fn with_object(
        &mut self,
        value: &Value,
        span: Span,
        action: &dyn Fn(&mut Self, Option<&Reference>) -> Extracted<Value>,
    ) -> Extracted<Value> {
        match value {
            Value::Object(object) => action(self, Some(object)),
            Value::Either(condition, sides) => {
                self.branch(condition, span, &mut |it, side| it.with_object(&sides[side], span, action))
            }
            Value::Null => Ok(Value::Opaque),
            _ => action(self, None),
        }
    }

    pub fn read(&mut self, location: &Location) -> Extracted<Value> {
        self.with_object(location.object, location.span, &|it, object| {
            it.record(location, object, false)?;
            Ok(object.map_or(Value::Opaque, |object| it.recall(location, object)))
        })
    }

    /// `ty` is that of the slot, or of the value.
    pub fn write(&mut self, location: &Location, value: &Value, ty: &Type) -> Extracted<()> {
        self.expose(value.sites());
        let written = self.with_object(location.object, location.span, &|it, object| {
            if it.is_final(location.slot) && object.is_none_or(|object| it.may_have_escaped(object)) {
                it.unstable.insert((None, location.slot));
            }
            it.record(location, object, true)?;
            match object {
                Some(object) => it.remember(location, object, value),
                None if ty.primitive().is_none() => _ = it.unstable.insert((None, location.slot)),
                None => {}
            }
            Ok(Value::Opaque)
        });
        written.map(drop)
    }

    /// A `val` field cannot race, unless it is read too early or written too late, which makes it unstable.
    fn is_final(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Field(field) if !self.world[field].is_var)
    }

    fn is_unstable(&self, object: Option<&Reference>, slot: Slot) -> bool {
        [None, object.map(|it| self.sites[it.site].span)].iter().any(|&made| self.unstable.contains(&(made, slot)))
    }

    fn recall(&mut self, location: &Location, object: &Reference) -> Value {
        let (is_unstable, is_final) = (self.is_unstable(Some(object), location.slot), self.is_final(location.slot));
        let site = &mut self.sites[object.site];
        if is_final && !site.contents.contains_key(&location.slot) {
            self.unstable.insert((Some(site.span), location.slot));
        }
        let Some(content) = site.contents.get_mut(&location.slot).filter(|_| !is_unstable) else {
            return Value::Opaque;
        };
        let mut indices = BTreeMap::new();
        for (stored, wanted) in content.keys.iter().zip(location.keys(object)) {
            let Some((stored, wanted)) = stored.as_ref().zip(wanted) else { continue };
            let mut mentioned = stored.variables().into_iter().filter(|it| !matches!(it, Variable::Parameter(_)));
            if let (Some(index), None) = (mentioned.next(), mentioned.next())
                && stored.slope(index) == Some(Poly::number(1))
            {
                indices.entry(index).or_insert_with(|| wanted.minus(stored).plus(&index.into()));
            }
        }
        let value = content.value.instantiated(&indices);
        content.is_relied_on |= !matches!(value, Value::Opaque);
        value
    }

    pub fn remember(&mut self, location: &Location, object: &Reference, value: &Value) {
        self.expose(value.sites());
        // Unlike null, the zero of a number or a struct can be used, so those could be either.
        let is_struct = |site: &Site| site.ty.class().is_some_and(|it| self.world[it].kind == ClassKind::Struct);
        let value = match value {
            _ if self.is_final(location.slot) => value.clone(),
            Value::Null => return,
            Value::Object(stored) if !is_struct(&self.sites[stored.site]) => value.clone(),
            _ => Value::Opaque,
        };
        let site = &mut self.sites[object.site];
        let content = Content { keys: location.keys(object), value, is_relied_on: false };
        match site.contents.get_mut(&location.slot) {
            None => _ = site.contents.insert(location.slot, content),
            Some(earlier) if earlier.is_relied_on => _ = self.unstable.insert((Some(site.span), location.slot)),
            Some(earlier) => earlier.value = Value::Opaque,
        }
    }

    fn record(&mut self, location: &Location, object: Option<&Reference>, is_write: bool) -> Extracted<()> {
        let span = self.users(location.span);
        match self.position.initializing {
            _ if self.is_final(location.slot) && !self.is_unstable(object, location.slot) => {
                return Ok(());
            }
            field @ Some(_) if object.is_some_and(|object| self.sites[object.site].maker == field) => return Ok(()),
            Some(_) => return Err(self.outside(span, "a static initialiser that uses other mutable data")),
            None => self.count_access(span)?,
        }
        let extents = object.map_or(Vec::new(), |object| self.extents(object));
        let in_range = location.numbers().zip(&extents).flat_map(|(subscript, extent)| {
            let below_extent = subscript.as_ref().zip(extent.number()).map(|(it, extent)| Formula::less(it, extent));
            subscript.map(|it| Formula::at_most(&Poly::default(), &it)).into_iter().chain(below_extent)
        });
        let doubt = match (object, location.subscripts.iter().find(|(value, _)| value.number().is_none())) {
            (None, _) => Some(Diagnostic::at(span, format!("it is not known which object {} is in", self.quote(span)))),
            (_, Some((_, place))) => Some(self.not_affine("the subscript", *place)),
            _ => None,
        };
        let access = Access {
            is_write,
            is_atomic: self.position.is_atomic,
            object: object.cloned(),
            slot: location.slot,
            subscripts: location.numbers().collect(),
            in_range: Formula::all(in_range),
            doubt,
            span,
            statement: self.position.statement,
        };
        self.nodes.push(Node::Access(Box::new(access)));
        Ok(())
    }
}
