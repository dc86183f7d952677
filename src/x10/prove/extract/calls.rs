//! Calls, which are inlined, and the making of objects.

use super::heap::Location;
use super::statements::RESULT;
use super::value::{Locals, Value};
use super::{Extracted, Extractor, Frame, Jump};
use crate::source::Span;
use crate::x10::compile::tree::{Call, Constant, Expr, ExprKind, LocalRef, New, Stmt};
use crate::x10::compile::types::{ClassRef, LONG, MethodRef, Type};
use crate::x10::compile::world::{Builtin, spell};
use crate::x10::prove::algebra::Poly;
use crate::x10::prove::kernel::{Node, Slot};
use crate::x10::syntax::ast::MethodName;
use num_traits::ToPrimitive;

impl Extractor<'_, '_> {
    pub fn run_main(&mut self, main: MethodRef) -> Extracted<()> {
        let (ty, span) = (self.world.formals(main)[0].clone(), self.world[main].span);
        let arguments = self.allocate(&ty, vec![Value::Opaque], span);
        self.inline(main, vec![Value::Object(arguments)], span).map(drop)
    }

    pub fn inline(&mut self, method: MethodRef, arguments: Vec<Value>, span: Span) -> Extracted<Value> {
        let body = self.world.body(method).filter(|_| !self.active.contains(&method) || self.is_library(method));
        let Some(body) = body else { return Err(self.outside(span, "recursion")) };
        let frame = Frame::new(body.clone(), Locals::new(), self.is_library(method).then(|| self.users(span)));
        self.active.push(method);
        let result = self.enter(frame, &body.parameters, arguments, &body.block);
        self.active.pop();
        result
    }

    fn is_library(&self, method: MethodRef) -> bool {
        self.world.is_library(self.world[method].owner)
    }

    pub fn apply(&mut self, function: &Value, arguments: Vec<Value>, span: Span) -> Extracted<Value> {
        let Value::Closure(function) = function else {
            return Err(self.outside(span, "a call of an unknown function"));
        };
        let caller = function.is_library.then(|| self.users(span));
        let mut frame = Frame::new(function.around.clone(), function.locals.clone(), caller);
        frame.locals.remove(&RESULT);
        self.enter(frame, &function.closure.parameters, arguments, &function.closure.body)
    }

    fn enter(&mut self, frame: Frame, formals: &[LocalRef], arguments: Vec<Value>, body: &Stmt) -> Extracted<Value> {
        let outer = std::mem::replace(&mut self.frame, frame);
        formals.iter().zip(arguments).for_each(|(&local, value)| self.declare(local, Some(value)));
        let is_regular = self.target(Jump::Return, |it| it.statement(body, Some(Jump::Return)))?.is_some();
        let result = std::mem::replace(&mut self.frame, outer).locals.remove(&RESULT);
        Ok(result.filter(|_| is_regular).unwrap_or(Value::Opaque))
    }

    pub fn call(&mut self, call: &Call, ty: &Type, span: Span) -> Extracted<Value> {
        let (class, name) = (self.world[call.method].owner, self.world[call.method].name);
        let makes_exception = matches!(spell(name).as_str(), "assertionFailed" | "castFailed" | "checkFailed");
        if makes_exception && self.library_name(class) == "x10.compiler.Support" {
            return call.arguments.iter().try_for_each(|message| self.printed(message)).map(|()| Value::Opaque);
        }
        let arguments = self.arguments(&call.arguments)?;
        if let (MethodName::Apply, [(Value::Point(coordinates), _), (Value::Number(axis), _)]) = (name, &arguments[..])
            && self.library_name(class) == "x10.lang.Point"
        {
            let coordinate = axis.constant().and_then(|axis| coordinates.get(axis.to_usize()?));
            return Ok(coordinate.cloned().unwrap_or(Value::Opaque));
        }
        if let Some(rank) = self.rank(class).filter(|&rank| self.takes_longs(call.method, rank)) {
            match name {
                MethodName::Apply => return self.element(&arguments, rank, ty, span),
                MethodName::Set if arguments.len() == rank + 2 => return self.element(&arguments, rank, ty, span),
                _ => {}
            }
        }
        let method = self.callee(call, arguments.first().map(|(receiver, _)| receiver), span)?;
        let mut values: Vec<Value> = arguments.iter().map(|(value, _)| value.clone()).collect();
        let intrinsic = match self.world[method].builtin().filter(|_| self.is_library(method)) {
            None => return self.inline(method, values, span),
            // These see only numbers and strings.
            Some(Builtin::Native(_)) => return Ok(Value::Opaque),
            Some(Builtin::Intrinsic(name)) => name,
        };
        Ok(match intrinsic.as_str() {
            "getElement" | "setElement" => self.element(&arguments, 1, ty, span)?,
            "newRail" => {
                let fill = values.swap_remove(1);
                let fill = if self.is_default_element(&call.arguments[1], ty) { Value::Null } else { fill };
                self.new_array(ty, values, &fill, span)
            }
            "advanceAll" => self.emit_concurrent(Node::Advance, span).map(|()| Value::Opaque)?,
            "zero" | "print" | "setExitCode" | "ensureNotAtomic" | "hereId" | "placeCount" | "identityHash"
            | "typeName" | "sleep" | "passTime" | "milliTime" | "nanoTime" | "seed" => Value::Opaque,
            "assume" => {
                let Some(Constant::Text(text)) = self.world.fold(&call.arguments[0]) else {
                    return Err(self.outside(span, "an assumption that is not a constant"));
                };
                self.assumptions.insert(String::from_utf16_lossy(&text));
                Value::Opaque
            }
            "resumeAll" => return Err(self.outside(span, "resuming a clock")),
            name if name.starts_with("clock") => {
                let note = "write `clocked finish`, `clocked async` and `Clock.advanceAll()`";
                return Err(self.outside(span, "an explicit clock").note(note));
            }
            _ => return Err(self.outside(span, "an operation of the run-time system")),
        })
    }

    /// Whether this is the zero of a rail's own element type. That is null wherever an object could be
    /// stored later, while the zero of another type may be a number or a struct.
    fn is_default_element(&self, fill: &Expr, rail: &Type) -> bool {
        let ExprKind::Call(call) = &fill.kind else { return false };
        self.is_library(call.method)
            && matches!(self.world[call.method].builtin(), Some(Builtin::Intrinsic(name)) if name == "zero")
            && self.world.rail_element(rail).as_ref() == Some(&fill.ty)
    }

    /// The method that a call runs.
    fn callee(&mut self, call: &Call, receiver: Option<&Value>, span: Span) -> Extracted<MethodRef> {
        let declared = &self.world[call.method];
        let (owner, name) = (declared.owner, declared.name);
        if !call.is_virtual || declared.has(|it| it.is_private || it.is_final) || self.world[owner].is_final() {
            return Ok(call.method);
        }
        let ty =
            if let Some(Value::Object(object)) = receiver { self.sites[object.site].ty.clone() } else { Type::Void };
        // Type arguments are not followed through calls, so a generic class must be the declaring one.
        let found = match &ty {
            Type::Class(class, _) if *class == owner => Some(call.method),
            Type::Class(class, arguments) if arguments.is_empty() || self.rank(*class).is_some() => {
                // A class can implement one generic interface at several types.
                let mut instances = self.world.supertypes(&ty);
                instances.retain(|parent| parent.class() == Some(owner));
                let is_alone = instances.iter().all(|parent| *parent == instances[0]);
                let inherited = instances.into_iter().find(|parent| is_alone || *parent == call.owner);
                let wanted = inherited.map(|inherited| self.world.candidate(call.method, &inherited));
                wanted.and_then(|wanted| self.world.implementation(&ty, name, &wanted)?.method())
            }
            _ => None,
        };
        found.ok_or_else(|| self.outside(span, "a call whose target is not known"))
    }

    /// The number of dimensions of `Array_1` to `Array_4`.
    fn rank(&self, class: ClassRef) -> Option<usize> {
        self.library_name(class).strip_prefix("x10.array.Array_")?.parse().ok()
    }

    fn takes_longs(&mut self, method: MethodRef, count: usize) -> bool {
        self.world.formals(method).iter().take_while(|formal| **formal == LONG).count() >= count
    }

    /// The operands are the array, its subscripts, and for a write the value.
    fn element(&mut self, operands: &[(Value, Span)], rank: usize, ty: &Type, span: Span) -> Extracted<Value> {
        let location = Location { object: &operands[0].0, slot: Slot::Elements, subscripts: &operands[1..=rank], span };
        match operands.get(rank + 1) {
            Some((value, _)) => self.write(&location, value, ty).map(|()| value.clone()),
            None => self.read(&location),
        }
    }

    fn new_array(&mut self, ty: &Type, extents: Vec<Value>, fill: &Value, span: Span) -> Value {
        let array = self.allocate(ty, extents, span);
        self.remember(&Location::scalar(&Value::Opaque, Slot::Elements, span), &array, fill);
        Value::Object(array)
    }

    pub fn new_object(&mut self, new: &New, ty: &Type, span: Span) -> Extracted<Value> {
        let hidden: Vec<_> = new.hidden.iter().map(|(_, value)| self.value(value)).collect::<Extracted<_>>()?;
        let arguments = self.arguments(new.constructor.as_ref().map_or(&[], |call| &call.arguments))?;
        let mut arguments: Vec<Value> = arguments.into_iter().map(|(value, _)| value).collect();
        let (Some(class), constructor) = (ty.class(), new.constructor.as_ref().map(|call| call.method)) else {
            return Err(self.outside(span, "an object of an unknown class"));
        };
        let throwable = self.world.throwable();
        if self.position.initializing.is_some()
            && !self.world.is_library(class)
            && self.world.is_subtype(ty, &throwable)
        {
            // If it is thrown, its `toString` runs without a call in the text.
            return Err(self.outside(span, "an exception of the program's own class in a static initialiser"));
        }
        if let Some((rank, constructor)) = self.rank(class).zip(constructor)
            && self.takes_longs(constructor, rank)
        {
            let last = arguments.split_off(rank).pop().unwrap_or(Value::Null);
            self.require_distinct_elements(&arguments, span)?;
            if !matches!(self.world.formals(constructor).last(), Some(Type::Function(..))) {
                return Ok(self.new_array(ty, arguments, &last, span));
            }
            let array = self.new_array(ty, arguments.clone(), &Value::Null, span);
            self.for_each_element(&arguments, span, |it, point| {
                let subscripts = point.iter().map(|subscript| (subscript.clone(), span));
                let value = it.apply(&last, point.to_vec(), span)?;
                let operands: Vec<_> =
                    [(array.clone(), span)].into_iter().chain(subscripts).chain([(value, span)]).collect();
                it.element(&operands, rank, ty, span).map(drop)
            })?;
            return Ok(array);
        }
        let object = Value::Object(self.allocate(ty, Vec::new(), span));
        for ((field, expr), value) in new.hidden.iter().zip(&hidden) {
            self.write(&Location::scalar(&object, Slot::Field(*field), span), value, &expr.ty)?;
        }
        if let Some(constructor) = constructor {
            arguments.insert(0, object.clone());
            self.inline(constructor, arguments, span)?;
        }
        if self.world[class].syntax.is_none() {
            self.initialize_fields(class, &object, true, span)?;
        }
        Ok(object)
    }

    /// If the number of elements wrapped around, so would their offsets.
    fn require_distinct_elements(&mut self, extents: &[Value], span: Span) -> Extracted<()> {
        if extents.len() == 1 {
            return Ok(());
        }
        let mut length = |extent: &Value| {
            extent.number().cloned().unwrap_or_else(|| {
                let unknown = self.new_index(String::new());
                self.ranges.start(unknown, Some(Poly::default()));
                unknown.into()
            })
        };
        let lengths = extents.iter().map(&mut length).collect();
        if self.fits(lengths, 64, span) { Ok(()) } else { Err(self.outside(span, "an array whose size may overflow")) }
    }

    /// `is_certain` is false if the constructor may skip this.
    pub fn initialize_fields(&mut self, class: ClassRef, this: &Value, is_certain: bool, span: Span) -> Extracted<()> {
        for field in self.world[class].fields.clone() {
            if let Some(initializer) = self.world[field].initializer.filter(|_| !self.world[field].is_static) {
                let (value, ty) = (self.inline(initializer, vec![this.clone()], span)?, self.world.field_type(field));
                let value = if is_certain { value } else { Value::Opaque };
                self.write(&Location::scalar(this, Slot::Field(field), self.world[field].span), &value, &ty)?;
            }
        }
        Ok(())
    }
}
