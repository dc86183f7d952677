//! Fits a program of X10 2.1 to 2.3, with its Ints and Arrays, to a library of Longs and Rails.

use super::Checker;
use super::conversions::converted;
use crate::vm::bytecode::{Primitive, Value};
use crate::x10::compile::tree::{Expr, ExprKind, LocalRef, Stmt};
use crate::x10::compile::types::{ClassRef, INT, LONG, Type, fits, integer_shape, widens};
use crate::x10::compile::world::Checked;
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast::{self, BinaryOperator, MethodName};

const ADAPTERS: &str = "x10.compiler.Legacy";

/// The members that gave an Int before X10 2.4 without declaring so, and give a Long now.
const WERE_INTS: [&str; 12] = [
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
    "offset",
    "capacity",
];

impl<'a> Checker<'_, 'a> {
    /// The result of a member of `owner` with `count` formals, as the program's release had it.
    pub fn in_dialect(&mut self, value: Expr, owner: ClassRef, member: &str, count: usize) -> Expr {
        let is_rail = self.world.rail_element(&value.ty).is_some();
        let may_differ = (is_rail && self.is_legacy()) || (value.ty == LONG && self.release() != Release::NEWEST);
        if !may_differ || !self.world.is_library(owner) {
            return value;
        }
        let results = self.world.real_results(owner, member, count);
        let class = self.world[owner].simple_name.as_str();
        let is_undeclared = results.iter().all(|result| result.is_empty());
        if is_rail {
            let was_array = if self.release().has_rails() { results.contains(&"Array") } else { member != "raw" };
            return if was_array && class != "Legacy" { self.as_old_array(value) } else { value };
        }
        let was_int = match is_undeclared {
            true => self.is_legacy() && WERE_INTS.contains(&member) && !matches!(class, "Math" | "LongRange"),
            false => results.contains(&"Int") && !results.contains(&"Long"),
        };
        if was_int { converted(value, Primitive::Int) } else { value }
    }

    /// What `in_dialect` was given.
    pub fn as_in_library<'e>(&self, value: &'e Expr) -> &'e Expr {
        match &value.kind {
            ExprKind::Convert(inner) => inner,
            ExprKind::Call(call) if self.world.is_named(&call.owner, ADAPTERS) => &call.arguments[0],
            _ => value,
        }
    }

    /// Before X10 2.4 an Int constant took the type of a narrower or unsigned operand that it fits.
    pub fn old_operands(&mut self, operator: BinaryOperator, left: Expr, right: Expr) -> (Expr, Expr) {
        use BinaryOperator::*;
        let is_symmetric = !matches!(operator, Shl | Shr | UnsignedShr | Range);
        let types = left.ty.primitive().zip(right.ty.primitive()).filter(|_| self.is_legacy() && is_symmetric);
        let Some((one, other)) = types.filter(|(one, other)| integer_shape(*one).and(integer_shape(*other)).is_some())
        else {
            return (left, right);
        };
        let is_first = self.release() == Release::OLDEST;
        let mut fits_in = |value: &Expr, to: Primitive| {
            value.ty == INT && matches!(self.world.fold_scalar(value), Some(Value::Int(it)) if fits(to, it.into()))
        };
        let is_mixed = !widens(one, other) && !widens(other, one);
        let to = if !widens(other, one) && (is_mixed || !is_first) && fits_in(&right, one) {
            one
        } else if is_mixed && fits_in(&left, other) {
            other
        } else if is_mixed && is_first {
            if integer_shape(one).is_some_and(|(_, is_signed)| is_signed) { other } else { one }
        } else {
            return (left, right);
        };
        (converted(left, to), converted(right, to))
    }

    /// X10 2.1.0 converted between the signed and the unsigned integers of one width.
    pub fn changes_sign_alone(&self, from: Primitive, to: Primitive) -> bool {
        let widths = integer_shape(from).zip(integer_shape(to));
        self.release() == Release::OLDEST && widths.is_some_and(|((one, _), (other, _))| one == other)
    }

    /// Whether `a(i) = v` calls a method `set(v, i)` of the program's.
    pub fn sets_by_name(&mut self, ty: &Type) -> bool {
        self.release().names_its_operators() && {
            let methods = self.world.find_methods(ty, &MethodName::Named("set".into()));
            methods.iter().filter_map(|it| it.method()).any(|it| !self.world.is_library(self.world[it].owner))
        }
    }

    pub fn as_region(&mut self, range: Expr) -> Checked<Expr> {
        let (adapters, span) = (self.world.library_type(ADAPTERS), range.span);
        self.call_static(&adapters, &MethodName::Named("region".into()), &[], &[range], span)
    }

    /// What a loop runs over. In X10 2.1 a range was a region, whose points are made only if the loop names them.
    pub fn domain(&mut self, index: Option<&'a ast::Formal>, syntax: &'a ast::Expr) -> Expr {
        let domain = self.value(syntax);
        let is_point = |it: &ast::Declared| matches!(&it.ty.kind, ast::TypeKind::Named { path, .. } if path[path.len() - 1].text == "Point");
        let Some(index) = index.filter(|_| self.is_legacy()) else { return domain };
        let wants_points =
            index.declared.as_ref().is_some_and(is_point) || (index.name.is_some() && !index.components.is_empty());
        if let ExprKind::Call(call) = &domain.kind
            && self.world.is_named(&call.owner, ADAPTERS)
            && self.world.is_named(&call.arguments[0].ty, "x10.lang.IntRange")
            && (index.name.is_none() && index.declared.is_none())
        {
            return call.arguments[0].clone();
        }
        if wants_points && self.world.is_named(&domain.ty, "x10.lang.IntRange") {
            self.world.doubt(index.span, Releases::matching("2.1"));
            let region = self.as_region(domain);
            return self.or_unsupported(region, syntax.span);
        }
        domain
    }

    /// The body of a `Source::Bridge`.
    pub fn bridge(&mut self, parameters: &mut Vec<LocalRef>) -> Checked<Stmt> {
        let (name, span) = (self.world[self.method].name, self.world[self.method].span);
        let (formals, wanted) = (self.world.formals(self.method), self.world.bridged_formals[&self.method].clone());
        let mut arguments = Vec::new();
        for (formal, wanted) in formals.iter().zip(wanted.iter()) {
            let local = self.new_local("", formal.clone(), span);
            parameters.push(local);
            let value = self.read(local, span);
            let is_wrapped = self.world.rail_element(formal).is_some() && formal != wanted;
            let value = if is_wrapped { self.as_old_array(value) } else { value };
            arguments.push(self.coerce(value, wanted));
        }
        let call = self.call_method(self.this(span)?, name, &[], &arguments, span)?;
        Ok(if self.returns.result() == Type::Void { call.into_statement() } else { self.return_value(call, span) })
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
        let names = ["adapt", "narrow"].map(|name| MethodName::Named(name.into()));
        let adapters: Vec<_> = names.iter().flat_map(|name| self.world.own_methods(&owner, name)).collect();
        let chosen = adapters.iter().find_map(|adapter| self.converter(adapter, value, to))?;
        self.invoke(chosen, None, std::slice::from_ref(value), value.span).ok()
    }
}
