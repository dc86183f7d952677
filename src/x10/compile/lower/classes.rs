//! The classes of the bytecode: one for each instantiated type, closure and kind of cell.

use super::Linker;
use crate::vm::bytecode::{Class, ClassId, Field, FunctionId, Value};
use crate::x10::compile::tree::{Body, Expr, ExprKind, Node, Stmt, StmtKind};
use crate::x10::compile::types::{FieldRef, Type, number};
use crate::x10::compile::world::World;
use crate::x10::syntax::ast::ClassKind;

pub struct Shape {
    /// `Void` for a cell, which is no value of the program's.
    pub ty: Type,
    pub closure: Option<ClosureShape>,
    /// How many of the selectors have been looked up in it.
    pub linked: usize,
}

#[derive(Clone)]
pub struct ClosureShape {
    pub apply: FunctionId,
    pub captures: Vec<Type>,
}

pub fn zero_scalar(ty: &Type) -> Value {
    ty.primitive().map_or(Value::Null, |primitive| number(primitive, 0))
}

/// Whether a constructor or initialiser uses `this` for more than its fields and the next
/// constructor, or uses it in code that may run later or elsewhere.
pub fn leaks_this(world: &World, body: &Body) -> bool {
    let this = body.parameters[0];
    let is_this = |expr: &Expr| matches!(expr.kind, ExprKind::Local(local) if local == this);
    let (mut uses, mut safe_uses) = (0, 0);
    let escapes = Node::Stmt(&body.block).any(&mut |node| {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Async { .. }, .. })
            | Node::Expr(Expr { kind: ExprKind::Closure(_) | ExprKind::At(..), .. }) => {
                return node.mentioned_locals().contains(&this);
            }
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Field(object, _) | ExprKind::SetField(object, ..) => {
                    safe_uses += usize::from(is_this(object))
                }
                ExprKind::Call(call) if world[call.method].is_constructor() => safe_uses += 1,
                _ => uses += usize::from(is_this(expr)),
            },
            Node::Stmt(_) => {}
        }
        false
    });
    escapes || uses > safe_uses
}

impl Linker<'_, '_> {
    fn add_class(&mut self, class: Class, ty: Type) -> ClassId {
        self.program.classes.push(class);
        self.shapes.push(Shape { ty, closure: None, linked: 0 });
        ClassId(self.shapes.len() as u32 - 1)
    }

    fn class_id(&mut self, ty: &Type) -> ClassId {
        if let Some(&id) = self.class_ids.get(ty) {
            return id;
        }
        let element = ty.parts().next().filter(|_| self.world.is_named(ty, "x10.lang.Rail")).and_then(Type::primitive);
        let class =
            Class { name: self.world.spell(ty, true), element, is_struct: self.is_struct(ty), ..Class::default() };
        let id = self.add_class(class, ty.clone());
        self.class_ids.insert(ty.clone(), id);
        id
    }

    pub fn is_struct(&self, ty: &Type) -> bool {
        ty.class().is_some_and(|class| self.world[class].kind == ClassKind::Struct)
    }

    pub fn live_class(&mut self, ty: &Type) -> ClassId {
        let id = self.class_id(ty);
        self.live.insert(id);
        id
    }

    pub fn tested_class(&mut self, ty: &Type) -> ClassId {
        let id = self.class_id(ty);
        self.tested.insert(id);
        id
    }

    /// The class of the cell that holds a shared local of this name.
    pub fn cell_class(&mut self, name: &str) -> ClassId {
        if let Some(&id) = self.cell_ids.get(name) {
            return id;
        }
        let fields = vec![Field { name: name.into(), is_mutable: true, zero: Value::Null, ..Field::default() }];
        let id = self.add_class(Class { name: "variable".into(), fields, ..Class::default() }, Type::Void);
        self.cell_ids.insert(name.into(), id);
        id
    }

    pub fn closure_class(&mut self, ty: Type, names: Vec<String>, closure: ClosureShape) -> ClassId {
        let fields = names.into_iter().map(|name| Field { name, ..Field::default() }).collect();
        let id = self.add_class(Class { name: self.world.spell(&ty, true), fields, ..Class::default() }, ty);
        self.shapes[id.0 as usize].closure = Some(closure);
        self.live.insert(id);
        id
    }

    pub fn field_index(&mut self, field: FieldRef) -> usize {
        if !self.field_indices.contains_key(&field) {
            let fields = self.world.instance_fields(&self.world.self_type(self.world[field].owner));
            self.field_indices.extend(fields.into_iter().enumerate().map(|(index, (field, _))| (field, index)));
        }
        self.field_indices[&field]
    }

    /// Fills in what is only known once every function has been translated.
    pub fn finish_classes(&mut self) {
        for id in self.live.clone() {
            let ty = self.shapes[id.0 as usize].ty.clone();
            let mut supertypes = self.tested.clone();
            supertypes.retain(|tested| self.world.is_subtype(&ty, &self.shapes[tested.0 as usize].ty));
            self.program.classes[id.0 as usize].supertypes.extend(supertypes);
            if self.world.rail_element(&ty).is_some() {
                continue;
            }
            self.program.classes[id.0 as usize].is_exception = self.has_parent(&ty, "x10.lang.CheckedThrowable");
            let leaks = self.world.supertypes(&ty).iter().filter_map(Type::class).any(|it| self.leaky.contains(&it));
            let fields = self.world.instance_fields(&ty).into_iter().map(|(field, ty)| Field {
                is_hidden: false,
                number: 0,
                name: self.world[field].name.into(),
                is_mutable: self.world[field].is_var || leaks,
                zero: zero_scalar(&ty),
            });
            self.program.classes[id.0 as usize].fields.extend(fields);
        }
        for (index, class) in self.program.classes.iter_mut().enumerate() {
            class.supertypes.push(ClassId(index as u32));
            class.supertypes.sort();
            class.supertypes.dedup();
        }
    }
}
