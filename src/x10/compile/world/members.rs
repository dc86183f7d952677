//! The signatures of members, and the search for them through supertypes.

use super::{Lazy, Method, Source, World, error};
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::Body;
use crate::x10::compile::types::{ClassRef, FieldRef, MethodRef, ParameterRef, Substitution, Type};
use crate::x10::syntax::ast::{ClassKind, MethodName};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Method(MethodRef),
    /// The application of a function type.
    Function,
}

/// Something that a call might mean.
#[derive(Clone, Debug)]
pub struct Candidate {
    pub callee: Callee,
    /// The supertype of the receiver that has it.
    pub owner: Type,
    /// Those that the call gives or leaves to inference.
    pub type_parameters: Vec<ParameterRef>,
    pub formals: Rc<[Type]>,
}

impl Candidate {
    pub fn method(&self) -> Option<MethodRef> {
        match self.callee {
            Callee::Method(method) => Some(method),
            Callee::Function => None,
        }
    }

    /// Whether one of the two would override the other.
    pub fn has_signature_of(&self, other: &Candidate) -> bool {
        let theirs: Vec<Type> = other.type_parameters.iter().copied().map(Type::Parameter).collect();
        self.type_parameters.len() == theirs.len()
            && Substitution::default().with(&self.type_parameters, &theirs).apply_all(&self.formals) == other.formals
    }
}

impl<'a> World<'a> {
    pub fn formals(&mut self, method: MethodRef) -> Rc<[Type]> {
        if let Some(formals) = &self[method].formals {
            return formals.clone();
        }
        let scope = self[method].scope.clone();
        let formals: Rc<[Type]> = match self[method].source {
            Source::Declared(syntax) => syntax.formals.iter().map(|it| self.resolve_formal(&scope, it)).collect(),
            Source::DefaultConstructor => {
                self.properties(self[method].owner).into_iter().map(|it| self.field_type(it)).collect()
            }
            Source::Initializer(..) | Source::Bridge => Rc::new([]),
            Source::Script(_) => {
                let string = self.string();
                Rc::new([self.rail_of(string)])
            }
        };
        self[method].formals = Some(formals.clone());
        formals
    }

    pub fn properties(&self, class: ClassRef) -> Vec<FieldRef> {
        self[class].fields.iter().copied().filter(|&field| self[field].is_property()).collect()
    }

    /// The result type, unless it has to be inferred from the body.
    pub fn declared_result(&mut self, method: MethodRef) -> Option<Type> {
        let declared = match self[method].source {
            _ if self[method].is_constructor() => return Some(Type::Void),
            Source::Declared(syntax) if syntax.result.is_none() => {
                return syntax.body.as_ref().is_none_or(|body| !(self.bodies.gives_value)(body)).then_some(Type::Void);
            }
            Source::Declared(syntax) => syntax.result.as_ref().filter(|it| !it.is_bound || syntax.body.is_none()),
            Source::Initializer(field, _) if self[field].initializer != Some(method) => {
                return Some(self.field_type(field));
            }
            Source::Initializer(field, _) => self[field].declared.filter(|declared| !declared.is_bound),
            Source::Bridge => return self[method].result.clone(),
            Source::DefaultConstructor | Source::Script(_) => return Some(Type::Void),
        };
        Some(self.resolve(&self[method].scope.clone(), &declared?.ty))
    }

    pub fn result(&mut self, method: MethodRef) -> Type {
        if self[method].result.is_none() {
            self[method].result = self.declared_result(method);
        }
        if self[method].result.is_none() {
            self.body(method);
        }
        let entry = &mut self[method];
        if matches!(entry.body, Lazy::InProgress) && entry.provisional_result.is_none() {
            entry.provisional_result = entry.result.clone();
        }
        entry.result.clone().unwrap_or_else(|| self.circular_result(method))
    }

    fn circular_result(&mut self, method: MethodRef) -> Type {
        let message = "this type depends on itself, so it cannot be inferred; write it out";
        self.type_or_unknown(error(self[method].span, message))
    }

    /// `None` while the body is being checked.
    pub fn body(&mut self, method: MethodRef) -> Option<Rc<Body>> {
        match &self[method].body {
            Lazy::Done(body) => return Some(body.clone()),
            Lazy::InProgress => return None,
            Lazy::Pending => self[method].body = Lazy::InProgress,
        }
        let bounds = self.promised_bounds(&self[method].scope.clone());
        let outer_bounds = std::mem::replace(&mut self.bounds, bounds);
        let body = Rc::new(deeper(|| (self.bodies.check)(self, method)));
        self.bounds = outer_bounds;
        if let Method { provisional_result: Some(told), result: Some(actual), .. } = &self[method]
            && told != actual
            && actual.unknown().is_none()
        {
            self.circular_result(method);
        }
        self[method].body = Lazy::Done(body.clone());
        Some(body)
    }

    pub fn field_type(&mut self, field: FieldRef) -> Type {
        if let Some(ty) = &self[field].ty {
            return ty.clone();
        }
        let ty = match (self[field].initializer, self[field].declared) {
            (Some(initializer), _) => self.result(initializer),
            (None, Some(declared)) => self.resolve_value_type(&self[self[field].owner].scope.clone(), &declared.ty),
            (None, None) => self.type_or_unknown(error(self[field].span, "this field needs a type or a value")),
        };
        self[field].ty = Some(ty.clone());
        ty
    }

    /// The field with this name, and the supertype of `ty` that declares it.
    pub fn find_field(&mut self, ty: &Type, name: &str) -> Option<(FieldRef, Type)> {
        self.supertypes(ty).into_iter().find_map(|owner| {
            let class = self.class_of(&owner)?;
            let mut fields = self[class].fields.iter().copied();
            fields.find(|&field| self[field].name == name && !self[field].is_hidden()).map(|field| (field, owner))
        })
    }

    /// The methods with this name that `owner` itself declares.
    pub fn own_methods(&mut self, owner: &Type, name: &MethodName) -> Vec<Candidate> {
        if let (Type::Function(formals, _), MethodName::Apply) = (owner, name) {
            let (owner, formals) = (owner.clone(), formals.clone());
            return vec![Candidate { callee: Callee::Function, owner, type_parameters: Vec::new(), formals }];
        }
        let Some(class) = self.class_of(owner) else { return Vec::new() };
        let methods: Vec<_> = self[class].methods.iter().copied().filter(|&it| self[it].name == name).collect();
        methods.into_iter().map(|method| self.candidate(method, owner)).collect()
    }

    pub fn candidate(&mut self, method: MethodRef, owner: &Type) -> Candidate {
        let formals = self.formals(method);
        Candidate {
            callee: Callee::Method(method),
            owner: owner.clone(),
            type_parameters: self[method].type_parameters.clone(),
            formals: self.substitution(owner).apply_all(&formals),
        }
    }

    /// The methods with this name that `ty` declares or inherits, less the overridden ones.
    pub fn find_methods(&mut self, ty: &Type, name: &MethodName) -> Vec<Candidate> {
        let mut found: Vec<Candidate> = Vec::new();
        for owner in self.supertypes(ty) {
            let mut own = self.own_methods(&owner, name);
            own.retain(|method| !found.iter().any(|nearer| nearer.has_signature_of(method)));
            found.extend(own);
        }
        found
    }

    /// The method with a body that runs when `wanted` is called on an instance of exactly `ty`.
    /// With `is_variant`, as for a function type, the method may take more than is wanted.
    pub fn implementation(&mut self, ty: &Type, name: &MethodName, wanted: &Candidate) -> Option<Candidate> {
        let is_variant = wanted.callee == Callee::Function;
        let mut current = Some(ty.clone());
        let mut wider = None;
        while let Some(owner) = current {
            let mut own = self.own_methods(&owner, name);
            own.retain(|it| it.method().is_some_and(|it| !self[it].is_static));
            own.sort_by_key(|it| it.callee != wanted.callee);
            for method in own {
                if method.has_signature_of(wanted) {
                    return Some(method).filter(|it| it.method().is_some_and(|it| !self[it].is_abstract()));
                }
                let takes_more = is_variant
                    && method.formals.len() == wanted.formals.len()
                    && wanted.formals.iter().zip(method.formals.iter()).all(|(sub, sup)| self.is_subtype(sub, sup));
                wider = wider.or(takes_more.then_some(method));
            }
            current = self.superclass(&owner);
        }
        wider
    }

    /// The instance fields of a class, inherited ones first, each with its type in `ty`.
    pub fn instance_fields(&mut self, ty: &Type) -> Vec<(FieldRef, Type)> {
        let Some(class) = ty.class().filter(|&class| self[class].kind != ClassKind::Interface) else {
            return Vec::new();
        };
        let mut fields = self.superclass(ty).map_or(Vec::new(), |parent| deeper(|| self.instance_fields(&parent)));
        for field in self[class].fields.clone() {
            if !self[field].is_static {
                let declared = self.field_type(field);
                fields.push((field, self.substitution(ty).apply(&declared)));
            }
        }
        fields
    }

    /// The library's Rail and String have static methods named `construct` instead.
    pub fn constructors(&mut self, ty: &Type) -> Vec<Candidate> {
        let is_library = ty.class().is_some_and(|class| self.is_library(class));
        let factories =
            if is_library { self.own_methods(ty, &MethodName::Named("construct".into())) } else { Vec::new() };
        if factories.is_empty() { self.own_methods(ty, &MethodName::Constructor) } else { factories }
    }

    /// Whether X10's library has a field where ours has this method.
    pub fn is_real_field(&mut self, method: MethodRef) -> bool {
        !self.real_members(self[method].owner, &format!(".{}", spell(self[method].name))).is_empty()
    }
}

/// A method's name as messages and the index of X10's library have it.
pub fn spell(name: &MethodName) -> String {
    match name {
        MethodName::Named(name) => name.clone(),
        MethodName::Constructor => "this".into(),
        MethodName::Binary(operator) => format!("operator{}", operator.symbol()),
        MethodName::InverseBinary(operator) => format!("operator(){}this", operator.symbol()),
        MethodName::Prefix(operator) => format!("operator{}this", operator.symbol()),
        MethodName::Apply => "operator()".into(),
        MethodName::Set => "operator()=".into(),
        MethodName::ExplicitConversion => "operator_as".into(),
        MethodName::ImplicitConversion => "implicit_operator_as".into(),
        MethodName::Keyword(keyword) => format!("operator_{keyword}"),
    }
}
