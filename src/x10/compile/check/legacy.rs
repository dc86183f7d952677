//! Fits a program of X10 2.1 to 2.3, with its Ints and Arrays, to a library of Longs and Rails.

use super::Checker;
use crate::x10::compile::tree::{Expr, ExprKind};
use crate::x10::compile::types::{ClassRef, INT, LONG, Type};
use crate::x10::syntax::ast::MethodName;

const ADAPTERS: &str = "x10.compiler.Legacy";

/// The members of the library that gave an Int before X10 2.4, and give a Long now.
const WERE_INTS: [&str; 16] = [
    "size",
    "length",
    "id",
    "rank",
    "min",
    "max",
    "numPlaces",
    "MAX_PLACES",
    "ALL_PLACES",
    "indexOf",
    "lastIndexOf",
    "offset",
    "capacity",
    "NTHREADS",
    "search",
    "operator()",
];

impl Checker<'_, '_> {
    /// The result of a member of `owner`, as the program's dialect expects it.
    pub fn in_dialect(&mut self, value: Expr, owner: ClassRef, member: &str) -> Expr {
        if !self.is_legacy() || !self.world.is_library(owner) {
            return value;
        }
        let class = self.world[owner].simple_name.as_str();
        let was_int = WERE_INTS.contains(&member)
            && !matches!(class, "Math" | "LongRange")
            && (member != "operator()" || class == "Point");
        if value.ty == LONG && was_int {
            self.coerce(value, &INT)
        } else if self.world.rail_element(&value.ty).is_some() && member != "raw" && class != "Legacy" {
            self.as_old_array(value)
        } else {
            value
        }
    }

    pub fn as_old_array(&mut self, rail: Expr) -> Expr {
        let (adapters, span) = (self.world.library_type(ADAPTERS), rail.span);
        let array = self.call_static(&adapters, &MethodName::Named("array".into()), &[], &[rail], span);
        self.or_unsupported(array, span)
    }

    /// A conversion that only the old dialect has.
    pub fn legacy_adapter(&mut self, value: &Expr, to: &Type) -> Option<Expr> {
        if !self.is_legacy() || to.primitive().is_some() {
            return None;
        }
        // A literal has been wrapped already, but its elements may still take another type.
        if let ExprKind::Call(call) = &value.kind
            && let [rail @ Expr { kind: ExprKind::Rail(_), .. }] = &call.arguments[..]
            && self.world.is_named(&call.owner, ADAPTERS)
        {
            let is_array = self.world.is_named(to, "x10.regionarray.Array");
            let wanted = to.parts().next().filter(|_| is_array).map_or(to.clone(), |it| self.world.rail_of(it.clone()));
            if self.distance(rail, &wanted).is_some() {
                let value = self.coerce(rail.clone(), &wanted);
                return Some(if is_array { self.as_old_array(value) } else { value });
            }
        }
        let owner = self.world.library_type(ADAPTERS);
        let adapters = self.world.own_methods(&owner, &MethodName::Named("adapt".into()));
        let chosen = adapters.iter().find_map(|adapter| self.converter(adapter, value, to))?;
        self.invoke(chosen, None, std::slice::from_ref(value), value.span).ok()
    }
}
