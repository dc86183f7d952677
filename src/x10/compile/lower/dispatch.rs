//! Virtual calls: which routine each class runs for each selector.

use super::Linker;
use super::emitter::Emitter;
use super::routines::{Instance, Routine};
use crate::source::Span;
use crate::vm::bytecode::{ClassId, Function, FunctionId, Op, Selector};
use crate::x10::compile::types::Type;
use crate::x10::compile::world::{Fallback, spell};
use crate::x10::syntax::ast::MethodName;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Dispatch {
    Method(Instance),
    /// Applies a value of this function type.
    Apply(Type),
    /// Copies a value of this type for `at`.
    Copy(Type),
}

impl Dispatch {
    fn receiver(&self) -> &Type {
        match self {
            Dispatch::Method(Instance { owner: ty, .. }) | Dispatch::Apply(ty) | Dispatch::Copy(ty) => ty,
        }
    }
}

impl Linker<'_, '_> {
    pub fn selector(&mut self, dispatch: Dispatch) -> Selector {
        Selector(self.selectors.insert_full(dispatch).0 as u32)
    }

    /// Brings every live class's table up to date with the selectors in use.
    pub fn link_methods(&mut self) {
        for id in self.live.clone() {
            let shape = &mut self.shapes[id.0 as usize];
            let (ty, first) = (shape.ty.clone(), std::mem::replace(&mut shape.linked, self.selectors.len()));
            if first == self.selectors.len() {
                continue;
            }
            let supertypes = self.world.supertypes(&ty);
            for index in first..self.selectors.len() {
                let receiver = self.selectors[index].receiver();
                let applies = match receiver {
                    Type::Function(..) => self.world.is_subtype(&ty, receiver),
                    _ => self.world.supertype_for(&supertypes, receiver).is_some(),
                };
                if applies {
                    let function = self.target(id, &ty, &self.selectors[index].clone());
                    let function =
                        function.unwrap_or_else(|| self.function(Routine::Missing(id, Selector(index as u32))));
                    self.program.classes[id.0 as usize].methods.push((Selector(index as u32), function));
                }
            }
        }
    }

    fn target(&mut self, id: ClassId, ty: &Type, dispatch: &Dispatch) -> Option<FunctionId> {
        let routine = match dispatch {
            Dispatch::Copy(_) => Routine::Copy(id),
            Dispatch::Method(instance) => self.implementation(ty, instance)?,
            Dispatch::Apply(function) => {
                if let Some(closure) = &self.shapes[id.0 as usize].closure {
                    return Some(closure.apply);
                }
                let mut own = self.world.supertypes(ty);
                own.retain(|own| matches!(own, Type::Function(..)) && self.world.is_subtype(own, function));
                let own = if own.contains(function) { function } else { own.first()? };
                let wanted = self.world.own_methods(own, &MethodName::Apply).pop()?;
                let (method, owner) = match self.world.bridge_for(ty, &wanted) {
                    Some(bridge) => (bridge, ty.clone()),
                    None => {
                        let found = self.world.implementation(ty, &MethodName::Apply, &wanted)?;
                        (found.method()?, found.owner)
                    }
                };
                Routine::Method(Instance { method, owner, type_arguments: Vec::new() })
            }
        };
        Some(self.function(routine))
    }

    /// What runs when `called` is called on an instance of exactly `ty`.
    pub fn implementation(&mut self, ty: &Type, called: &Instance) -> Option<Routine> {
        if let Some(method) = self.world.bridge(ty, called.method) {
            return Some(Routine::Method(Instance { method, owner: ty.clone(), type_arguments: Vec::new() }));
        }
        let name = self.world[called.method].name;
        let supertypes = self.world.supertypes(ty);
        let owner = self.world.supertype_for(&supertypes, &called.owner).unwrap_or_else(|| called.owner.clone());
        let wanted = self.world.candidate(called.method, &owner);
        if let Some(found) = self.world.implementation(ty, name, &wanted) {
            let results = [found.method()?, called.method].map(|method| self.world.result(method).primitive());
            if matches!(results, [Some(one), Some(other)] if one != other) {
                return None;
            }
            let type_arguments = called.type_arguments.clone();
            return Some(Routine::Method(Instance { method: found.method()?, owner: found.owner, type_arguments }));
        }
        Some(match self.world.default_implementation(ty, name, &wanted) {
            Some(Fallback::OfAny("toString")) if !self.world.is_reference(ty) => Routine::Describe(ty.clone()),
            Some(Fallback::OfAny(name)) => self.helper_routine("Defaults", &format!("{name}Of"), &[]),
            Some(Fallback::Getter(field)) => Routine::Getter(field),
            None => Routine::Operator(ty.primitive()?, called.clone()),
        })
    }

    /// Stands for a method that a class should have, so that no other class's is taken for it.
    pub fn missing(&mut self, class: ClassId, selector: Selector) -> Function {
        let (name, count, span) = match self.selectors[selector.0 as usize].clone() {
            Dispatch::Method(it) => {
                (spell(self.world[it.method].name), self.world.formals(it.method).len() + 1, self.world[it.method].span)
            }
            other => ("operator()".into(), other.receiver().parts().count(), Span::default()),
        };
        let feature = format!("calling {name} on a {}", self.program.classes[class.0 as usize].name);
        let mut emitter = Emitter::new(self, name, true, count, span);
        emitter.unsupported(&feature, span);
        emitter.finish_void(span)
    }

    /// Turns a virtual call into a plain one where all classes agree. A null check precedes each.
    pub fn bind_sole_targets(&mut self) {
        let mut targets = vec![Vec::new(); self.selectors.len()];
        for (selector, function) in self.program.classes.iter().flat_map(|class| &class.methods) {
            targets[selector.0 as usize].push(*function);
        }
        targets.iter_mut().for_each(Vec::dedup);
        for op in self.program.functions.iter_mut().flat_map(|function| &mut function.code) {
            if let Op::CallVirtual { dst, selector, args } = *op
                && let [function] = targets[selector.0 as usize][..]
            {
                *op = Op::Call { dst, function, args };
            }
        }
    }
}
