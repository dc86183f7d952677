//! Lets a class of X10 2.3 or earlier override, with Ints and Arrays, what our library declares with Longs and Rails.

use super::{Candidate, Source, World};
use crate::x10::compile::types::{INT, LONG, MethodRef, Type};
use crate::x10::syntax::ast::MethodName;

impl World<'_> {
    /// A method with the signature of `inherited` that calls what overrides it in `ty`.
    /// `None` if nothing overrides it, or no conversion is needed.
    pub fn bridge(&mut self, ty: &Type, inherited: MethodRef) -> Option<MethodRef> {
        let class = ty.class().filter(|&class| self.file(self[class].scope.file()).release.counts_in_ints())?;
        if !self.is_library(self[inherited].owner) || !self[inherited].type_parameters.is_empty() {
            return None;
        }
        if let Some(&bridge) = self.bridges.get(&(class, inherited)) {
            return Some(bridge);
        }
        let (this, name) = (self.self_type(class), self[inherited].name);
        let parent = self.as_instance_of(&this, self[inherited].owner)?;
        let wanted = self.candidate(inherited, &parent);
        let result = self.substitution(&parent).apply(&self.result(inherited));
        let mut own = self.find_methods(&this, name);
        own.retain(|it| it.method().is_some_and(|it| !self.is_library(self[it].owner) && !self[it].is_static));
        own.sort_by_key(|it| !it.has_signature_of(&wanted));
        let target = own.into_iter().find(|it| self.has_old_formals_of(it, &wanted))?;
        let own_result = self.substitution(&target.owner).apply(&self.result(target.method()?));
        if target.has_signature_of(&wanted) && (own_result == result || self.is_subtype(&own_result, &result)) {
            return None;
        }
        let bridge = self.new_method(class, name, Source::Bridge, false, self[target.method()?].span);
        (self[bridge].formals, self[bridge].result) = (Some(wanted.formals), Some(result));
        self.bridges.insert((class, inherited), bridge);
        self.bridged_formals.insert(bridge, target.formals);
        Some(bridge)
    }

    /// The same for the application of a function type, which a parent from our library may declare as a method too.
    pub fn bridge_for(&mut self, ty: &Type, wanted: &Candidate) -> Option<MethodRef> {
        if let Some(inherited) = wanted.method() {
            return self.bridge(ty, inherited);
        }
        let parents = self.supertypes(ty);
        let declared: Vec<_> = parents.iter().flat_map(|it| self.own_methods(it, &MethodName::Apply)).collect();
        declared.iter().filter(|it| it.has_signature_of(wanted)).find_map(|it| self.bridge(ty, it.method()?))
    }

    fn has_old_formals_of(&self, own: &Candidate, wanted: &Candidate) -> bool {
        own.type_parameters.is_empty()
            && own.formals.len() == wanted.formals.len()
            && own.formals.iter().zip(wanted.formals.iter()).all(|(old, new)| self.was(new, old))
    }

    /// Whether what is `new` in our library was `old` before X10 2.4.
    pub(super) fn was(&self, new: &Type, old: &Type) -> bool {
        let has_parts = || new.parts().count() == old.parts().count();
        let is_same_shape = match (new, old) {
            (Type::Function(..), Type::Function(..)) => has_parts(),
            _ => self.rail_element(new).is_some() && self.is_named(old, "x10.regionarray.Array"),
        };
        new == old
            || (new, old) == (&LONG, &INT)
            || (is_same_shape && new.parts().zip(old.parts()).all(|(new, old)| self.was(new, old)))
    }
}
