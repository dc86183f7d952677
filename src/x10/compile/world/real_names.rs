//! How the names of a release map to our library, and which releases a program's names fit.

use super::load::qualify;
use super::{Problem, Scope, TypeName, World, spell};
use crate::source::{Diagnostic, Span};
use crate::x10::compile::types::{ClassRef, LONG, Type, primitive_named};
use crate::x10::real_library::{self, Member};
use crate::x10::release::{Release, Releases};
use crate::x10::syntax::ast::MethodName;

/// Where we keep the classes that X10 moved from one package to another.
const HOMES: [&str; 5] = ["x10.regionarray", "x10.lang", "x10.xrx", "x10.util.concurrent", "x10.util"];

/// The classes of `x10.lang` before X10 2.4 that we read as others.
const RENAMED: [(&str, &str); 5] = [
    ("Rail", "x10.regionarray.Array"),
    ("ValRail", "x10.regionarray.Array"),
    ("Object", "x10.lang.Any"),
    ("Throwable", "x10.lang.CheckedThrowable"),
    ("RuntimeException", "x10.lang.Exception"),
];

/// Whether the class at `old` became the one of that name in `home`.
fn has_moved(old: &str, home: &str, release: Release) -> bool {
    let (package, name) = real_library::split(old);
    let later = real_library::releases_of(&qualify(home, name));
    package != home && !later.is_empty() && !later.contains(release) && (later & Releases::since(release) == later)
}

impl<'a> World<'a> {
    /// What stands for the class `package.name` of the program's release, or else of ours.
    pub(super) fn library_types(&mut self, package: &str, name: &str, release: Release) -> Vec<TypeName<'a>> {
        let qualified = qualify(package, name);
        let is_old_core = release.counts_in_ints() && matches!(package, "x10.lang" | "x10.array");
        match (package, name, primitive_named(name)) {
            ("x10.lang", _, Some(primitive)) => return vec![TypeName::Alias(Type::Primitive(primitive))],
            ("x10.lang", "Console", _) => return self.top_level("x10.io", name, true),
            ("x10.lang", "string", _) => return self.top_level(package, "String", true),
            ("x10.lang", "Void", _) if is_old_core => return vec![TypeName::Alias(Type::Void)],
            ("x10.lang", "Rail", _) if release.has_rails() => return self.top_level(package, name, true),
            _ => {}
        }
        let mut stand_ins = self.top_level("x10.legacy", name, true);
        stand_ins.retain(|it| release == self.release && it.class().is_some_and(|it| self[it].stands_in(package)));
        if !stand_ins.is_empty() {
            return stand_ins;
        }
        let own = self.top_level(package, name, package == "x10.lang");
        let is_old = |class: ClassRef| self[class].has_annotation("Before") || !self.is_library(class);
        let is_displaced = is_old_core && (package == "x10.array" || name == "Rail");
        if !own.is_empty() && (!is_displaced || own.iter().filter_map(TypeName::class).any(is_old)) {
            return own;
        }
        if let Some((_, new)) = RENAMED.iter().find(|(old, _)| is_old_core && package == "x10.lang" && *old == name) {
            let (package, name) = real_library::split(new);
            return self.top_level(package, name, true);
        }
        let is_real = real_library::releases_of(&qualified).contains(release);
        for home in HOMES.into_iter().filter(|home| is_real && has_moved(&qualified, home, release)) {
            let moved = self.top_level(home, name, true);
            if !moved.is_empty() {
                return moved;
            }
        }
        let is_region_class = is_old_core && package == "x10.array";
        let moved = if is_region_class { self.top_level("x10.regionarray", name, true) } else { Vec::new() };
        let found = if moved.is_empty() { own } else { moved };
        if found.is_empty() && is_real { vec![TypeName::unknown(&qualified)] } else { found }
    }

    /// The classes of X10 that one of ours stands for, each with the releases in which it does.
    fn counterparts(&self, class: ClassRef) -> Vec<(&'static real_library::Class, Releases)> {
        let ours = self[class].name.as_str();
        let (home, name) = real_library::split(ours);
        let is_renamed =
            |real: &str| RENAMED.iter().any(|(old, new)| *new == ours && real.strip_prefix("x10.lang.") == Some(old));
        let related = real_library::classes().filter(|real| real.name.ends_with(name) || is_renamed(real.name));
        let when = |real: &'static real_library::Class| {
            let stands_for = |release: &Release| match real_library::split(real.name) {
                ("x10.lang", "Rail" | "ValRail") if ours != real.name => false,
                _ if is_renamed(real.name) => true,
                (_, other) if other != name => false,
                (package, _) => {
                    home == package
                        || home == "x10.legacy"
                        || has_moved(real.name, home, *release)
                        || (release.counts_in_ints() && (package, home) == ("x10.array", "x10.regionarray"))
                }
            };
            let mut releases: Releases = Release::all().filter(|it| real.is_in(*it)).filter(stands_for).collect();
            if releases.contains(Release::OLDEST) {
                releases |= Releases::OBSOLETE;
            }
            (real, releases - real.as_definition)
        };
        related.map(when).filter(|(_, releases)| !releases.is_empty()).collect()
    }

    /// The members of this name that X10 gave, in any release, to what `class` stands for.
    pub fn real_members(&mut self, class: ClassRef, name: &str) -> Vec<Member> {
        if !self.counterparts.contains_key(&class) {
            let found = if self.is_library(class) { self.counterparts(class) } else { Vec::new() };
            self.counterparts.insert(class, found);
        }
        self.counterparts[&class].iter().flat_map(|(real, releases)| real.members(name, *releases)).collect()
    }

    /// The same for all the supertypes of `ty`, each member with the supertype that has it.
    fn inherited_real_members(&mut self, ty: &Type, name: &str) -> Vec<(Type, Member)> {
        let mut found = Vec::new();
        for owner in self.supertypes(ty).into_iter().take(if name == "this" { 1 } else { usize::MAX }) {
            let members = self.class_of(&owner).map_or(Vec::new(), |class| self.real_members(class, name));
            found.extend(members.into_iter().map(|member| (owner.clone(), member)));
        }
        found
    }

    /// The releases in which `ty` had a field or a method of this name from the library.
    pub fn releases_with(&mut self, ty: &Type, name: &str) -> Releases {
        let members = [name.into(), format!(".{name}")].map(|name: String| self.inherited_real_members(ty, &name));
        members.iter().flatten().fold(Releases::NONE, |all, (_, member)| all | member.releases)
    }

    /// Notes what the use of a member of a library class says about the program's release.
    pub fn date_member(&mut self, ty: &Type, name: &str, span: Span) {
        if self.class_of(ty).is_some_and(|class| self.is_library(class)) {
            let releases = self.releases_with(ty, name);
            self.doubt(span, releases);
        }
    }

    /// Notes that what we accept at `span` was there only in `releases`.
    pub fn doubt(&mut self, span: Span, releases: Releases) {
        let is_own = self.files.get(&span.file).is_some_and(|it| !it.is_library && it.release == self.release);
        if is_own && !releases.is_empty() && !releases.contains(self.release) {
            self.evidence.doubts.insert(span, releases);
        }
    }

    /// Adds to an error the releases that had `what`, if others than the program's did.
    pub fn dated(&mut self, error: Diagnostic, what: &str, releases: Releases) -> Problem {
        if releases.is_empty() || releases.contains(self.release) {
            return error.into();
        }
        self.evidence.dates.extend(error.labels.first().map(|(span, _)| (*span, releases)));
        error.note(format!("{what} is in X10 {releases}, but not in {}", self.release)).into()
    }

    /// The error for a class that was not found under this simple or qualified name.
    pub fn absent_class(&mut self, scope: &Scope<'a>, name: &str, error: Diagnostic) -> Problem {
        let imports = self.file(scope.file()).unit.imports.iter().filter(|import| import.on_demand);
        let packages =
            imports.map(|import| super::load::dotted(&import.path)).chain(["x10.lang".into(), String::new()]);
        let unimported =
            real_library::releases_of(&qualify("x10.array", name)) & Releases::up_to(Release::LAST_WITH_INTS);
        let releases = packages.fold(unimported, |all, it| all | real_library::releases_of(&qualify(&it, name)));
        let (_, simple) = real_library::split(name);
        let mut elsewhere: Vec<_> = real_library::classes()
            .filter(|it| it.is_in(self.release) && real_library::split(it.name).1 == simple && !releases.is_empty())
            .map(|it| format!("`{}`", it.name))
            .collect();
        elsewhere.sort();
        let error = match elsewhere.is_empty() {
            true => error,
            false => error.note(format!("X10 {} has {} to import", self.release, elsewhere.join(" and "))),
        };
        let what = if name.contains('.') { format!("`{name}`") } else { format!("`{name}`, as it is named here,") };
        self.dated(error, &what, releases)
    }

    /// Why `ty` has no member of this name: the program's mistake, or a gap in our library.
    pub fn missing_member(&mut self, ty: &Type, name: &str, what: &str, span: Span) -> Problem {
        let key = if what == "method" { name.into() } else { format!(".{name}") };
        self.library_gap(ty, &key).unwrap_or_else(|| {
            let error = Diagnostic::at(span, format!("`{}` has no {what} `{name}`", self.show(ty)));
            self.dated_member(error, ty, name)
        })
    }

    pub fn dated_member(&mut self, error: Diagnostic, ty: &Type, name: &str) -> Problem {
        let releases = self.releases_with(ty, name);
        self.dated(error, &format!("`{}.{name}`", self.show(ty)), releases)
    }

    /// Adds to an error the releases that had an overload with `count` formals which the program's lacks.
    pub fn dated_overload(&mut self, error: Diagnostic, ty: &Type, name: &MethodName, count: usize) -> Problem {
        let mut members = self.inherited_real_members(ty, &spell(name));
        members.retain(|(_, member)| member.formals.len() == count);
        let releases = members.iter().fold(Releases::NONE, |all, (_, member)| all | member.releases);
        let shown = members.first().map(|(owner, member)| format!("`{}.{}`", self.show(owner), member.signature));
        self.dated(error, &shown.unwrap_or_default(), releases)
    }

    /// Finds that the program's release has a member of this name in `ty`, which ours has not.
    pub fn library_gap(&mut self, ty: &Type, name: &str) -> Option<Problem> {
        self.first_gap(ty, name, |_, _, _| true)
    }

    /// Finds that the program's release has a method with this name and number of formals that we lack.
    pub fn missing_overload(&mut self, ty: &Type, name: &MethodName, count: usize) -> Option<Problem> {
        self.first_gap(ty, &spell(name), |world, owner, it| it.formals.len() == count && !world.declares(owner, it))
    }

    fn first_gap(
        &mut self,
        ty: &Type,
        name: &str,
        is_lacking: impl Fn(&mut World<'a>, &Type, &Member) -> bool,
    ) -> Option<Problem> {
        if let Some(Type::Unknown(feature)) = self.supertypes(ty).iter().find(|it| matches!(it, Type::Unknown(_))) {
            return Some(Problem::Unsupported(feature.clone()));
        }
        let (members, release) = (self.inherited_real_members(ty, name), self.release);
        let (owner, _) =
            members.iter().find(|(owner, it)| it.releases.contains(release) && is_lacking(self, owner, it))?;
        let class = self.class_of(owner)?;
        Some(Problem::Unsupported(format!("{}.{}", self[class].name, name.trim_start_matches('.')).into()))
    }

    /// The result types that a member with `count` formals has in the program's release; an inferred one is empty.
    pub fn real_results(&mut self, class: ClassRef, name: &str, count: usize) -> Vec<&'static str> {
        let mut members = self.real_members(class, name);
        members.extend(self.real_members(class, &format!(".{name}")).into_iter().filter(|_| count == 0));
        members.retain(|it| it.releases.contains(self.release) && it.formals.len() == count);
        members.iter().map(|member| member.result).collect()
    }

    /// Whether one of our types stands for the one that the table names so.
    pub(super) fn stands_for(&mut self, ours: &Type, real: &str) -> bool {
        let is_old = self.release.counts_in_ints();
        match ours {
            Type::Function(formals, _) => real == format!("=>{}", formals.len()),
            // A type parameter has no row in the table.
            Type::Parameter(_) => {
                !real.starts_with("=>") && !real_library::classes().any(|it| it.name.rsplit('.').next() == Some(real))
            }
            _ if is_old && *ours == LONG && real == "Int" => true,
            _ => self.class_of(ours).is_some_and(|class| {
                let class = &self[class];
                class.simple_name == real
                    || (is_old && RENAMED.contains(&(real, &class.name)))
                    || (is_old && (class.simple_name.as_str(), real) == ("Rail", "Array"))
            }),
        }
    }
}
