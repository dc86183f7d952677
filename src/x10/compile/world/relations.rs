//! Inheritance and subtyping.

use super::declarations::Header;
use super::{Entry, Lazy, Scope, World};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::types::{ClassRef, Type};
use crate::x10::syntax::ast::{self, BinaryOperator, ClassKind, ExprKind, Variance};
use std::rc::Rc;

/// Classes that implement function types can make a subtype question ask itself.
const MAX_SUBTYPE_DEPTH: usize = 24;
const MAX_SUPERTYPES: usize = 100;
const INSTANCE: &str = "x10.compiler.Instance";

impl<'a> World<'a> {
    /// What a class extends and implements; nothing while that is being worked out.
    pub fn header(&mut self, class: ClassRef) -> Rc<Header> {
        let syntax = match (&self[class].header, self[class].syntax) {
            (Lazy::Done(header), _) => return header.clone(),
            (Lazy::Pending, Some(syntax)) => syntax,
            _ => return Rc::default(),
        };
        self[class].header = Lazy::InProgress;
        let header = deeper(|| Header {
            superclass: syntax.superclass.as_ref().and_then(|parent| self.parent(class, parent, true)),
            interfaces: syntax.interfaces.iter().filter_map(|parent| self.parent(class, parent, false)).collect(),
        });
        self[class].header = Lazy::Done(Rc::new(header));
        self.header(class)
    }

    fn parent(&mut self, class: ClassRef, syntax: &'a ast::Type, is_superclass: bool) -> Option<Type> {
        let parent = self.resolve(&self[class].scope.clone(), syntax);
        let kind = parent.class().map(|parent| self[parent].kind);
        let fault = match &parent {
            Type::Unknown(_) => return Some(parent),
            // The old dialect's `Object` is read as `Any`.
            _ if self.is_named(&parent, "x10.lang.Any") && is_superclass => return None,
            Type::Class(..) if self.as_instance_of(&parent, class).is_some() => "inherits from this class itself",
            Type::Class(..) if self.supertypes(&parent).len() > MAX_SUPERTYPES => "has too many supertypes",
            Type::Class(it, _) if is_superclass && kind == Some(ClassKind::Class) && self[*it].is_final() => "is final",
            _ if is_superclass && kind != Some(ClassKind::Class) => "is not a class",
            Type::Function(..) => return Some(parent),
            _ if !is_superclass && kind != Some(ClassKind::Interface) => "is not an interface",
            _ => return Some(parent),
        };
        self.complain(syntax.span, format!("`{}` {fault}", self.show(&parent)));
        None
    }

    pub fn superclass(&mut self, ty: &Type) -> Option<Type> {
        let header = self.header(ty.class()?);
        header.superclass.as_ref().map(|parent| self.substitution(ty).apply(parent))
    }

    /// The type itself, then its superclasses, then its interfaces, and last `Any`.
    pub fn supertypes(&mut self, ty: &Type) -> Vec<Type> {
        let mut all = vec![ty.clone()];
        while let Some(parent) = self.superclass(&all[all.len() - 1]) {
            all.push(parent);
        }
        let any = self.any();
        let mut next = 0;
        while let Some(current) = all.get(next).cloned() {
            let mut parents: Vec<Type> =
                self.bounds.iter().filter(|(sub, _)| *sub == current).map(|(_, sup)| sup.clone()).collect();
            if let Some(class) = self.class_of(&current) {
                let (header, substitution) = (self.header(class), self.substitution(&current));
                parents.extend(header.superclass.iter().chain(&header.interfaces).map(|it| substitution.apply(it)));
            }
            for parent in parents {
                if parent != any && !all.contains(&parent) {
                    all.push(parent);
                }
            }
            next += 1;
        }
        if *ty != any {
            all.push(any);
        }
        all
    }

    /// `class` with the arguments that it has as a supertype of `ty`.
    pub fn as_instance_of(&mut self, ty: &Type, class: ClassRef) -> Option<Type> {
        if ty.class() == Some(class) {
            return Some(ty.clone());
        }
        self.supertypes(ty).into_iter().find(|parent| parent.class() == Some(class))
    }

    pub fn is_subtype(&mut self, sub: &Type, sup: &Type) -> bool {
        self.is_subtype_within(sub, sup, MAX_SUBTYPE_DEPTH)
    }

    fn is_subtype_within(&mut self, sub: &Type, sup: &Type, depth: usize) -> bool {
        match (sub, sup) {
            _ if sub == sup => true,
            (Type::Void, _) | (_, Type::Void | Type::Null) => false,
            _ if self.is_named(sup, "x10.lang.Any") => true,
            (Type::Null, _) => self.is_reference(sup),
            (Type::Primitive(_), Type::Primitive(_)) => false,
            _ if self.is_named(sup, INSTANCE) => sub.class().is_some_and(|it| self[it].kind == ClassKind::Class),
            (_, Type::Function(wanted, wanted_result)) if depth > 0 => self.supertypes(sub).iter().any(|parent| {
                let Type::Function(formals, result) = parent else { return false };
                formals.len() == wanted.len()
                    && wanted.iter().zip(formals.iter()).all(|(sub, sup)| self.is_subtype_within(sub, sup, depth - 1))
                    && self.is_subtype_within(result, wanted_result, depth - 1)
            }),
            _ => self.supertypes(sub).iter().any(|parent| {
                parent == sup || self.are_equated(parent, sup) || (depth > 0 && self.varies(parent, sup, depth - 1))
            }),
        }
    }

    /// What a test for `ty` asks at run time. The old `Object`, which we read as `Any`, left out structs and closures.
    pub fn stricter_test(&mut self, ty: &Type, syntax: &ast::Type) -> Option<Type> {
        let ast::TypeKind::Named { path, .. } = &syntax.kind else { return None };
        let is_object = path.last().is_some_and(|it| it.text == "Object") && self.is_named(ty, "x10.lang.Any");
        (is_object && self.release.counts_in_ints()).then(|| self.library_type(INSTANCE))
    }

    /// Whether `+T` or `-T` makes one instance of a class a subtype of another. Only X10 2.1 heeded them.
    fn varies(&mut self, sub: &Type, sup: &Type, depth: usize) -> bool {
        let Some(class) = sub.class().filter(|&class| Some(class) == sup.class()) else { return false };
        let is_heeded = |syntax: &&ast::Class| !syntax.variances.is_empty() && self.release.has_only_regions();
        let Some(syntax) = self[class].syntax.filter(is_heeded) else { return false };
        let inherited = std::iter::repeat_n(&Variance::Invariant, self[class].inherited_parameters);
        inherited.chain(&syntax.variances).zip(sub.parts().zip(sup.parts())).all(
            |(variance, (sub, sup))| match variance {
                Variance::Invariant => sub == sup,
                Variance::Covariant => self.is_subtype_within(sub, sup, depth),
                Variance::Contravariant => self.is_subtype_within(sup, sub, depth),
            },
        )
    }

    /// The one among `supertypes` that is `wanted`, or else that varies to it.
    pub fn supertype_for(&mut self, supertypes: &[Type], wanted: &Type) -> Option<Type> {
        let exact = supertypes.iter().find(|it| *it == wanted);
        exact.or_else(|| supertypes.iter().find(|it| self.varies(it, wanted, MAX_SUBTYPE_DEPTH))).cloned()
    }

    /// Whether guards such as `T == Long` make two instances of a class the same.
    fn are_equated(&self, one: &Type, other: &Type) -> bool {
        let is_bounded = |sub: &Type, sup: &Type| self.bounds.iter().any(|bound| (&bound.0, &bound.1) == (sub, sup));
        let is_same = |(one, other)| {
            one == other || (is_bounded(one, other) && is_bounded(other, one)) || self.are_equated(one, other)
        };
        one.class().is_some() && one.class() == other.class() && one.parts().zip(other.parts()).all(is_same)
    }

    /// Whether null has this type.
    pub fn is_reference(&mut self, ty: &Type) -> bool {
        match ty {
            Type::Class(class, _) => self[*class].kind != ClassKind::Struct,
            Type::Parameter(_) => {
                self.bounds.contains(&(Type::Null, ty.clone()))
                    || self.supertypes(ty).iter().filter_map(Type::class).any(|it| self[it].kind == ClassKind::Class)
            }
            Type::Null | Type::Function(..) | Type::Unknown(_) => true,
            Type::Void | Type::Primitive(_) => false,
        }
    }

    /// Whether a value of this type has no other class.
    pub fn is_exact(&self, ty: &Type) -> bool {
        ty.primitive().is_some() || ty.class().is_some_and(|class| self[class].is_final())
    }

    /// Whether some value might have both types.
    pub fn may_overlap(&mut self, one: &Type, other: &Type) -> bool {
        fn is_open(ty: &Type) -> bool {
            matches!(ty, Type::Parameter(_) | Type::Unknown(_)) || ty.parts().any(is_open)
        }
        let is_class = |world: &World, ty: &Type| ty.class().is_some_and(|it| world[it].kind == ClassKind::Class);
        if self.is_subtype(one, other) || self.is_subtype(other, one) || is_open(one) || is_open(other) {
            return true;
        }
        let is_closed = self.is_exact(one) || self.is_exact(other) || (is_class(self, one) && is_class(self, other));
        !is_closed || [one, other].iter().any(|ty| self.supertypes(ty).iter().any(is_open))
    }

    /// The nearest common supertype, where classes come before interfaces.
    pub fn join(&mut self, one: &Type, other: &Type) -> Type {
        if matches!(one, Type::Unknown(_)) || self.is_subtype(other, one) {
            return one.clone();
        }
        if matches!(other, Type::Unknown(_)) || self.is_subtype(one, other) {
            return other.clone();
        }
        let common = self.supertypes(one).into_iter().find(|parent| self.is_subtype(other, parent));
        common.unwrap_or_else(|| self.any())
    }

    /// What the guards around a scope promise about its type parameters.
    pub fn promised_bounds(&mut self, scope: &Scope<'a>) -> Vec<(Type, Type)> {
        let mut bounds = Vec::new();
        for guard_scope in scope.levels() {
            if let Some(Entry::Guard(guard)) = guard_scope.entries().next() {
                bounds.extend(self.bounds_in(guard_scope, guard));
            }
        }
        bounds
    }

    /// The pairs of subtype and supertype in a guard. `T isref` counts as `null <: T`.
    pub fn bounds_in(&mut self, scope: &Scope<'a>, guard: &'a [ast::Expr]) -> Vec<(Type, Type)> {
        let mut bounds = Vec::new();
        let mut pending: Vec<&'a ast::Expr> = guard.iter().rev().collect();
        while let Some(condition) = pending.pop() {
            match &condition.kind {
                ExprKind::Subtype { sub, sup } => bounds.push((self.resolve(scope, sub), self.resolve(scope, sup))),
                ExprKind::IsRef(ty) => bounds.push((Type::Null, self.resolve(scope, ty))),
                ExprKind::Binary { operator: BinaryOperator::AndAlso, left, right } => pending.extend([&**right, left]),
                ExprKind::Binary { operator: BinaryOperator::Equal, left, right } => {
                    if let Some((left, right)) = self.compared_types(scope, left, right) {
                        bounds.extend([(left.clone(), right.clone()), (right, left)]);
                    }
                }
                _ => {}
            }
        }
        bounds
    }

    /// The two sides of `==`, if they are types rather than values.
    pub fn compared_types(
        &mut self,
        scope: &Scope<'a>,
        left: &'a ast::Expr,
        right: &'a ast::Expr,
    ) -> Option<(Type, Type)> {
        let is_type = |side: &ast::Expr| match &side.kind {
            ExprKind::Type(_) => true,
            ExprKind::Name(name) => {
                scope.entries().any(|it| matches!(it, Entry::Parameter(own, _) if *own == name.text))
            }
            _ => false,
        };
        if !is_type(left) && !is_type(right) {
            return None;
        }
        Some((self.expression_as_type(scope, left)?, self.expression_as_type(scope, right)?))
    }

    pub fn expression_as_type(&mut self, scope: &Scope<'a>, mut expr: &'a ast::Expr) -> Option<Type> {
        let span = expr.span;
        let mut path = Vec::new();
        loop {
            match &expr.kind {
                ExprKind::Type(ty) if path.is_empty() => return Some(self.resolve(scope, ty)),
                ExprKind::Field { target, name } => {
                    path.insert(0, name.clone());
                    expr = target;
                }
                ExprKind::Name(name) => {
                    path.insert(0, name.clone());
                    let names = self.find_types(scope, &path, 0, 0).ok()?;
                    return self.instantiate(scope, &names[0], Vec::new(), span).ok();
                }
                _ => return None,
            }
        }
    }
}
