//! The choice among overloads, and the inference of type arguments.

use super::Checker;
use super::conversions::Distance;
use crate::source::{Diagnostic, Span};
use crate::x10::compile::tree::{Call, Expr, ExprKind};
use crate::x10::compile::types::{MethodRef, ParameterRef, Substitution, Type, integer_shape, widens};
use crate::x10::compile::world::{Candidate, Checked, Entry, Problem, Scope, error, require_known, spell};
use crate::x10::syntax::ast::MethodName;
use std::cmp::Reverse;
use std::rc::Rc;

/// A candidate that takes the arguments at hand.
#[derive(Clone)]
pub struct Chosen {
    pub candidate: Candidate,
    /// From the parameters of the method and of its class to the types of this call.
    pub substitution: Substitution,
    pub formals: Rc<[Type]>,
    pub distance: Distance,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Exactly,
    AtLeast,
    AtMost,
}

struct Inference<'p> {
    parameters: &'p [ParameterRef],
    evidence: Vec<(ParameterRef, Evidence, Type)>,
}

impl<'a> Checker<'_, 'a> {
    /// The best of the candidates that take these arguments, if any does.
    pub fn choose(
        &mut self,
        candidates: &[Candidate],
        type_arguments: &[Type],
        arguments: &[Expr],
        span: Span,
    ) -> Checked<Option<Chosen>> {
        if let Some(Type::Unknown(feature)) =
            arguments.iter().map(|it| &it.ty).find(|it| matches!(it, Type::Unknown(_)))
        {
            return Err(Problem::Unsupported(feature.clone()));
        }
        let applicable = candidates.iter().filter_map(|it| self.applicable(it, type_arguments, arguments)).collect();
        let mut best = self.most_specific(applicable);
        // Between an unsigned and a signed formal, an argument keeps its kind.
        let changes = |chosen: &Chosen| {
            let is_signed = |ty: &Type| ty.primitive().and_then(integer_shape).map(|(_, is_signed)| is_signed);
            // And an old array keeps its elements.
            let differs = |(argument, to): &(&Expr, &Type)| {
                let is_retyped = chosen.distance == Distance::Narrowing && !argument.ty.parts().eq(to.parts());
                is_retyped || is_signed(&argument.ty) != is_signed(to)
            };
            arguments.iter().zip(chosen.formals.iter()).filter(differs).count()
        };
        // Of two that have become alike by inference, the one that spells out more is meant.
        let detail = |chosen: &Chosen| Reverse(chosen.candidate.formals.iter().map(Type::size).sum::<usize>());
        let preference = |it: &Chosen| {
            let is_generic = !it.candidate.type_parameters.is_empty();
            (changes(it), is_generic.then(|| detail(it)))
        };
        best.sort_by_key(preference);
        match best.as_slice() {
            [one, other, ..] if preference(one) == preference(other) && one.formals != other.formals => {
                let (one, other) = (self.world.show_all(one.formals.iter()), self.world.show_all(other.formals.iter()));
                error(span, format!("this call is ambiguous: it fits both ({one}) and ({other})"))
            }
            _ => Ok(best.into_iter().next()),
        }
    }

    pub fn most_specific(&mut self, mut applicable: Vec<Chosen>) -> Vec<Chosen> {
        let nearest = applicable.iter().map(|chosen| chosen.distance).min();
        applicable.retain(|chosen| Some(chosen.distance) == nearest);
        let mut best = applicable.clone();
        best.retain(|one| {
            !applicable.iter().any(|other| self.is_narrower(other, one) && !self.is_narrower(one, other))
        });
        best
    }

    fn is_narrower(&mut self, one: &Chosen, other: &Chosen) -> bool {
        one.formals.iter().zip(other.formals.iter()).all(|pair| match pair {
            (Type::Primitive(from), Type::Primitive(to)) => widens(*from, *to),
            (sub, sup) => self.world.is_subtype(sub, sup),
        })
    }

    fn declared_formals(&mut self, candidate: &Candidate) -> Rc<[Type]> {
        candidate.method().map_or(candidate.formals.clone(), |method| self.world.formals(method))
    }

    fn applicable(&mut self, candidate: &Candidate, type_arguments: &[Type], arguments: &[Expr]) -> Option<Chosen> {
        if candidate.formals.len() != arguments.len() {
            return None;
        }
        let declared = self.declared_formals(candidate);
        let type_arguments = if type_arguments.is_empty() {
            let mut inference = Inference { parameters: &candidate.type_parameters, evidence: Vec::new() };
            for (formal, argument) in declared.iter().zip(arguments) {
                self.observe(&mut inference, formal, &argument.ty, Evidence::AtLeast);
            }
            self.solve(inference, candidate.method())?
        } else {
            type_arguments.to_vec()
        };
        let mut chosen = self.instance(candidate, &type_arguments)?;
        for (argument, formal) in arguments.iter().zip(chosen.formals.clone().iter()) {
            chosen.distance = chosen.distance.max(self.distance(argument, formal)?);
        }
        Some(chosen)
    }

    fn instance(&mut self, candidate: &Candidate, type_arguments: &[Type]) -> Option<Chosen> {
        if type_arguments.len() != candidate.type_parameters.len() {
            return None;
        }
        let mut substitution = Substitution::default().with(&candidate.type_parameters, type_arguments);
        if let Type::Class(class, arguments) = &candidate.owner {
            substitution = substitution.with(&self.world[*class].parameters, arguments);
        }
        let formals = substitution.apply_all(&self.declared_formals(candidate));
        Some(Chosen { candidate: candidate.clone(), substitution, formals, distance: Distance::Subtype })
    }

    /// A one-argument method as a conversion of `value` to `to`. Conversions do not chain.
    pub fn converter(&mut self, candidate: &Candidate, value: &Expr, to: &Type) -> Option<Chosen> {
        let method = candidate.method().filter(|_| candidate.formals.len() == 1)?;
        let (formal, result) = (self.world.formals(method)[0].clone(), self.world.result(method));
        let mut inference = Inference { parameters: &candidate.type_parameters, evidence: Vec::new() };
        self.observe(&mut inference, &result, to, Evidence::AtMost);
        self.observe(&mut inference, &formal, &value.ty, Evidence::AtLeast);
        let type_arguments = self.solve(inference, Some(method))?;
        let chosen = self.instance(candidate, &type_arguments)?;
        let distance = match (&value.ty, &chosen.formals[0]) {
            (from, formal) if self.world.is_subtype(from, formal) => Distance::Subtype,
            (Type::Primitive(from), Type::Primitive(formal)) if widens(*from, *formal) => Distance::Widening,
            _ => return None,
        };
        self.world.is_subtype(&chosen.substitution.apply(&result), to).then_some(Chosen { distance, ..chosen })
    }

    /// Notes what follows for the type parameters from `formal` standing to `actual` as `relation` says.
    fn observe(&mut self, inference: &mut Inference, formal: &Type, actual: &Type, relation: Evidence) {
        match formal {
            _ if inference.parameters.is_empty() => {}
            Type::Parameter(parameter) if inference.parameters.contains(parameter) => {
                inference.evidence.push((*parameter, relation, actual.clone()));
            }
            Type::Class(class, arguments) if !arguments.is_empty() => {
                let pair = match (relation, actual.class()) {
                    (Evidence::AtMost, Some(wanted)) => {
                        self.world.as_instance_of(formal, wanted).map(|it| (it, actual.clone()))
                    }
                    _ => self.world.as_instance_of(actual, *class).map(|it| (formal.clone(), it)),
                };
                for (formal, actual) in pair.iter().flat_map(|(formal, actual)| formal.parts().zip(actual.parts())) {
                    self.observe(inference, formal, actual, Evidence::Exactly);
                }
            }
            Type::Function(formals, result) => {
                let parents = self.world.supertypes(actual);
                let fitting =
                    parents.iter().find(|it| matches!(it, Type::Function(own, _) if own.len() == formals.len()));
                let Some(Type::Function(actuals, actual_result)) = fitting else { return };
                let opposite = match relation {
                    Evidence::Exactly => Evidence::Exactly,
                    Evidence::AtLeast => Evidence::AtMost,
                    Evidence::AtMost => Evidence::AtLeast,
                };
                for (formal, actual) in formals.iter().zip(actuals.iter()) {
                    self.observe(inference, formal, actual, opposite);
                }
                self.observe(inference, result, actual_result, relation);
            }
            _ => {}
        }
    }

    fn solve(&mut self, mut inference: Inference, method: Option<MethodRef>) -> Option<Vec<Type>> {
        let parameters = inference.parameters;
        if parameters.iter().any(|wanted| inference.evidence.iter().all(|(it, ..)| it != wanted)) {
            // A guard such as `{T <: List[U]}` may be all that speaks of a parameter.
            for (sub, sup) in self.own_bounds(method?) {
                for (known, other, relation) in [(&sub, &sup, Evidence::AtLeast), (&sup, &sub, Evidence::AtMost)] {
                    let known = match known {
                        Type::Parameter(it) if parameters.contains(it) => self.solution(&inference, *it),
                        _ => Some(known.clone()),
                    };
                    let is_open = !matches!(other, Type::Parameter(it) if self.solution(&inference, *it).is_some());
                    if let Some(known) = known.filter(|known| is_open && *known != Type::Null) {
                        self.observe(&mut inference, other, &known, relation);
                    }
                }
            }
        }
        parameters.iter().map(|&parameter| self.solution(&inference, parameter)).collect()
    }

    fn solution(&mut self, inference: &Inference, parameter: ParameterRef) -> Option<Type> {
        let of = |wanted| {
            inference.evidence.iter().filter(move |it| (it.0, it.1) == (parameter, wanted)).map(|it| it.2.clone())
        };
        let lower = of(Evidence::AtLeast).reduce(|one, other| self.world.join(&one, &other));
        let upper =
            of(Evidence::AtMost).reduce(|one, other| if self.world.is_subtype(&one, &other) { one } else { other });
        let is_null = lower == Some(Type::Null);
        let solution = of(Evidence::Exactly).next().or(lower.filter(|_| !is_null)).or(upper);
        solution.or_else(|| is_null.then(|| self.world.any())).filter(|ty| *ty != Type::Void)
    }

    /// What a method's guard demands of types; for a constructor, also what that of its class does.
    fn own_bounds(&mut self, method: MethodRef) -> Vec<(Type, Type)> {
        let mut scopes = vec![self.world[method].scope.clone()];
        if self.world[method].is_constructor() && self.world[method].syntax().is_some() {
            scopes.push(self.world[self.world[method].owner].scope.clone());
        }
        let bounds_of = |scope: &Scope<'a>| match scope.entries().next() {
            Some(Entry::Guard(guard)) => self.world.bounds_in(scope, guard),
            _ => Vec::new(),
        };
        scopes.iter().flat_map(bounds_of).collect()
    }

    /// The call of a chosen method; a receiver is not among `arguments`.
    pub fn bind(&mut self, chosen: &Chosen, method: MethodRef, arguments: &[Expr], span: Span) -> Checked<Call> {
        for (sub, sup) in self.own_bounds(method) {
            let (sub, sup) = (chosen.substitution.apply(&sub), chosen.substitution.apply(&sup));
            require_known([&sub, &sup])?;
            let is_decidable = sub != Type::Null || !matches!(sup, Type::Parameter(_));
            if is_decidable && !self.world.is_subtype(&sub, &sup) {
                return self.cannot(span, "the guard of this call needs", &sub, "to be a subtype of", &sup);
            }
        }
        let own = self.world[method].type_parameters.iter().map(|&it| chosen.substitution.apply(&Type::Parameter(it)));
        let type_arguments: Vec<Type> = own.collect();
        let owner = chosen.substitution.apply(&self.world.self_type(self.world[method].owner));
        let arguments = self.coerce_all(arguments, &chosen.formals);
        Ok(Call { method, owner, type_arguments, arguments, is_virtual: false })
    }

    fn coerce_all(&mut self, arguments: &[Expr], formals: &[Type]) -> Vec<Expr> {
        arguments.iter().zip(formals).map(|(argument, formal)| self.coerce(argument.clone(), formal)).collect()
    }

    pub fn invoke(&mut self, chosen: Chosen, receiver: Option<Expr>, arguments: &[Expr], span: Span) -> Checked<Expr> {
        let Some(method) = chosen.candidate.method() else {
            let result = chosen.candidate.owner.parts().last().cloned().unwrap_or(Type::Void);
            let function = receiver.map(|receiver| match receiver.ty {
                Type::Function(..) => receiver,
                _ => Expr::new(ExprKind::Cast(Box::new(receiver)), chosen.candidate.owner.clone(), span),
            });
            let operands = function.into_iter().chain(self.coerce_all(arguments, &chosen.formals)).collect();
            return Ok(Expr::new(ExprKind::Apply(operands), result, span));
        };
        let mut call = self.bind(&chosen, method, arguments, span)?;
        let mut prelude = Vec::new();
        let name = spell(self.world[method].name);
        match receiver {
            Some(receiver) if !self.world[method].is_static => {
                call.arguments.insert(0, receiver);
                call.is_virtual = true;
            }
            None if !self.world[method].is_static => {
                return error(span, format!("`{name}` belongs to an instance, and there is none here"));
            }
            receiver => prelude.extend(receiver.filter(Expr::has_effects).map(Expr::into_statement)),
        }
        let result = chosen.substitution.apply(&self.world.result(method));
        let value = Expr::new(ExprKind::Call(Box::new(call)), result, span).after(prelude);
        Ok(self.in_dialect(value, self.world[method].owner, &name, arguments.len()))
    }

    /// Why none of the candidates, which are those of `ty` with this name, takes the arguments.
    pub fn mismatch(
        &mut self,
        ty: &Type,
        name: &MethodName,
        candidates: &[Candidate],
        arguments: &[Expr],
        span: Span,
    ) -> Problem {
        let formals = candidates.iter().flat_map(|candidate| candidate.formals.iter());
        if let Err(problem) = require_known(arguments.iter().map(|it| &it.ty).chain(formals).chain([ty])) {
            return problem;
        }
        let given = self.world.show_all(arguments.iter().map(|argument| &argument.ty));
        if let Some(Problem::Unsupported(member)) = self.world.missing_overload(ty, name, arguments.len()) {
            return Problem::Unsupported(format!("{member}({given})").into());
        }
        let shown = self.world.show(ty);
        let what = match name {
            MethodName::Constructor => format!("constructor of `{shown}`"),
            MethodName::Apply if candidates.is_empty() => {
                return Diagnostic::at(span, format!("a {shown} cannot be applied")).into();
            }
            MethodName::Apply => format!("application of `{shown}`"),
            MethodName::Set => format!("indexed assignment of `{shown}`"),
            _ if candidates.is_empty() => return self.world.missing_member(ty, &spell(name), "method", span),
            _ => format!("method `{}`", spell(name)),
        };
        let diagnostic = Diagnostic::at(span, format!("no {what} takes ({given})"));
        let add = |diagnostic: Diagnostic, candidate: &Candidate| {
            let needs = if candidate.type_parameters.is_empty() { "" } else { ", with type arguments" };
            diagnostic.note(format!("there is one for ({}){needs}", self.world.show_all(candidate.formals.iter())))
        };
        self.world.dated_overload(candidates.iter().take(6).fold(diagnostic, add), ty, name, arguments.len())
    }
}
