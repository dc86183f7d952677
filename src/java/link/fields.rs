//! Which fields objects have, and which of them never change once another thread can see them.
//!
//! Until the program is linked, an instruction names a field by its number among all that are used.

use super::{Linker, Type};
use crate::java::classes::{Field, Trouble};
use crate::java::descriptor::{self, OBJECT, STRING};
use crate::java::input::Origin;
use crate::source::Diagnostic;
use crate::vm::bytecode::{self, ClassId, FunctionId};
use cafebabe::{ClassAccessFlags, FieldAccessFlags};
use rustc_hash::FxHashMap;

/// No two writes of a field race in these classes of the library, so one that nobody reads can go.
const THREAD_SAFE: [&str; 4] = ["java/lang/Thread", "java/lang/Object", "java/util/concurrent/", "x10mc/"];
/// The fields of the library's public classes that mean something to their users.
const TOLD: [&str; 3] = ["value", "count", "permits"];

/// The type that declares it, and its index there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FieldKey(pub ClassId, pub usize);

pub struct Usage {
    field: bytecode::Field,
    /// It is read, or else two writes of it could race.
    matters: bool,
    /// It is constant unless one of these, which run before a store, hands out the object.
    stored_after: Vec<FunctionId>,
}

#[derive(Default)]
pub struct Constructor {
    /// It passes `this` to other code than `delegate`.
    pub leaks: bool,
    pub delegate: Option<FunctionId>,
}

impl<'a> Linker<'_, '_, 'a> {
    pub fn field_number(&mut self, field: &Field<'a>) -> Result<u16, Trouble> {
        let (info, class) = (field.info(), field.class.name.clone());
        let is_static = info.access_flags.contains(FieldAccessFlags::STATIC);
        let owner = self.type_id(if is_static { Type::Statics(class) } else { Type::Named(class) });
        let is_ours = field.class.origin == Origin::Library;
        let matters = !is_ours || !THREAD_SAFE.iter().any(|prefix| field.class.name.starts_with(prefix));
        let number = self.number(FieldKey(owner, field.index), &info.name, &info.descriptor.to_string(), matters)?;
        let is_told = TOLD.contains(&&*info.name) && field.class.file.access_flags.contains(ClassAccessFlags::PUBLIC);
        self.fields[usize::from(number)].field.is_hidden = is_ours && !is_told;
        Ok(number)
    }

    pub fn number(&mut self, key: FieldKey, name: &str, descriptor: &str, matters: bool) -> Result<u16, Trouble> {
        let entry = self.fields.entry(key);
        let number = u16::try_from(entry.index()).ok().filter(|number| *number != bytecode::Field::UNSHARED);
        entry.or_insert_with(|| {
            let field = bytecode::Field {
                name: name.into(),
                is_mutable: false,
                zero: descriptor::zero(descriptor),
                is_hidden: false,
                number: number.unwrap_or_default(),
            };
            Usage { field, matters, stored_after: Vec::new() }
        });
        number
            .ok_or_else(|| Trouble::Invalid(Diagnostic::new(format!("the program uses more than {} fields", u16::MAX))))
    }

    pub fn note_read(&mut self, number: u16) {
        self.fields[usize::from(number)].matters = true;
    }

    pub fn note_change(&mut self, number: u16) {
        self.fields[usize::from(number)].field.is_mutable = true;
    }

    pub fn note_store_after(&mut self, number: u16, constructor: FunctionId) {
        self.fields[usize::from(number)].stored_after.push(constructor);
    }

    pub(super) fn leaks(&self, constructor: FunctionId) -> bool {
        let mut chain = std::iter::successors(Some(constructor), |it| self.constructors.get(it)?.delegate).enumerate();
        chain.any(|(depth, it)| depth > self.constructors.len() || self.constructors.get(&it).is_none_or(|it| it.leaks))
    }

    /// Gives each class its fields, and says for each number which slot that is, if any.
    pub(super) fn lay_out(&mut self) -> Result<Vec<Option<u16>>, Trouble> {
        let mut declared = FxHashMap::<ClassId, Vec<(usize, usize)>>::default();
        for (number, (&FieldKey(owner, index), _)) in
            self.fields.iter().enumerate().filter(|(_, (_, usage))| usage.matters)
        {
            declared.entry(owner).or_default().push((index, number));
        }
        declared.values_mut().for_each(|fields| fields.sort_unstable());
        let mut slots = vec![None; self.fields.len()];
        for id in (0..self.types.len() as u32).map(ClassId) {
            let of = self.type_of(id);
            let has_fields = !matches!(&of, Type::Named(name) if name == STRING || name.starts_with('['));
            if !has_fields || !self.is_instantiated(&of) && !declared.contains_key(&id) {
                continue;
            }
            let inherited = match &of {
                Type::Named(name) => self.classes.load(name)?.chain().skip(1).map(|class| class.name.clone()).collect(),
                Type::Lambda(_) | Type::Mirror(_) => vec![OBJECT.into()],
                Type::Cached(_) | Type::Statics(_) | Type::Marker(_) => Vec::new(),
            };
            let owners = inherited.into_iter().rev().filter_map(|name| self.types.get_index_of(&Type::Named(name)));
            let numbers = owners
                .map(|index| ClassId(index as u32))
                .chain([id])
                .filter_map(|owner| declared.get(&owner))
                .flatten();
            let mut fields = Vec::new();
            for &(_, number) in numbers {
                let usage = &self.fields[number];
                let is_mutable = usage.field.is_mutable || usage.stored_after.iter().any(|&it| self.leaks(it));
                slots[number] = Some(fields.len() as u16);
                fields.push(bytecode::Field { is_mutable, ..usage.field.clone() });
            }
            self.program.classes[id.0 as usize].fields = fields;
        }
        Ok(slots)
    }
}
