//! Classes, methods and fields, and how they are entered from their syntax.

use super::{Entry, Lazy, MAX_NAMES, Scope, TypeName, World};
use crate::source::Span;
use crate::vm::bytecode::Primitive;
use crate::x10::compile::stack::deeper;
use crate::x10::compile::tree::{Body, Constant};
use crate::x10::compile::types::{ClassRef, FieldRef, MethodRef, ParameterRef, Type, primitive_named};
use crate::x10::syntax::ast::{self, ClassKind, MethodName};
use std::rc::Rc;

pub struct Class<'a> {
    /// Qualified by the package and the enclosing classes.
    pub name: String,
    pub simple_name: String,
    pub kind: ClassKind,
    /// `None` for an anonymous class or the class around a script.
    pub syntax: Option<&'a ast::Class>,
    pub primitive: Option<Primitive>,
    pub span: Span,
    /// The scope of its instance members.
    pub scope: Scope<'a>,
    pub enclosing: Option<ClassRef>,
    /// Those of the enclosing declarations, then its own.
    pub parameters: Vec<ParameterRef>,
    pub inherited_parameters: usize,
    pub header: Lazy<Rc<Header>>,
    pub fields: Vec<FieldRef>,
    pub methods: Vec<MethodRef>,
    pub member_types: Vec<(&'a str, TypeName<'a>)>,
    /// The hidden field that holds the enclosing instance.
    pub outer: Option<FieldRef>,
    pub captures: Vec<Capture<'a>>,
}

#[derive(Debug, Default)]
pub struct Header {
    pub superclass: Option<Type>,
    pub interfaces: Vec<Type>,
}

/// A local variable that is in scope where a local or anonymous class is declared.
#[derive(Clone, Copy)]
pub struct Capture<'a> {
    pub name: &'a str,
    /// Tells it from others of that name.
    pub declaration: Span,
    /// `None` for a `var`, which cannot be captured.
    pub field: Option<FieldRef>,
    /// The field of one that no body reads stays empty, so that `at` does not copy its value.
    pub is_used: bool,
}

pub struct Method<'a> {
    pub owner: ClassRef,
    pub name: &'a MethodName,
    pub source: Source<'a>,
    pub is_static: bool,
    pub span: Span,
    pub scope: Scope<'a>,
    pub type_parameters: Vec<ParameterRef>,
    pub formals: Option<Rc<[Type]>>,
    /// While the result is being inferred, the type of what has been returned so far.
    pub result: Option<Type>,
    /// What a recursive call was first told that the result is.
    pub provisional_result: Option<Type>,
    pub body: Lazy<Rc<Body>>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Declared(&'a ast::Method),
    /// Takes the properties.
    DefaultConstructor,
    Initializer(FieldRef, &'a ast::Expr),
    Script(&'a [ast::Stmt]),
    /// Passes a call from our library on to a method of X10 2.3 or earlier.
    Bridge,
}

/// How a method of the library without a body is carried out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Builtin {
    Native(String),
    Intrinsic(String),
}

pub struct Field<'a> {
    pub owner: ClassRef,
    pub name: &'a str,
    pub span: Span,
    pub role: Role,
    pub is_var: bool,
    pub is_static: bool,
    pub modifiers: Option<&'a ast::Modifiers>,
    pub declared: Option<&'a ast::Declared>,
    pub ty: Option<Type>,
    pub initializer: Option<MethodRef>,
    /// What `@TransientInitExpr` gives a copy.
    pub reinitializer: Option<MethodRef>,
    pub constant: Lazy<Option<Constant>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    Property,
    /// The enclosing instance or a captured value.
    Hidden,
    /// A top-level variable of a script, which counts as a field only if it is a constant.
    ScriptLocal,
}

static CONSTRUCTOR: MethodName = MethodName::Constructor;
static NAMELESS: MethodName = MethodName::Named(String::new());

pub fn annotation<'a>(annotations: &'a [ast::Annotation], name: &str) -> Option<&'a ast::Annotation> {
    annotations.iter().find(|annotation| annotation.path.last().is_some_and(|last| last.text == name))
}

/// The `text` of `@Name("text")`.
pub fn text_argument(annotation: &ast::Annotation) -> Option<String> {
    match annotation.arguments.as_slice() {
        [ast::Expr { kind: ast::ExprKind::Literal(ast::Literal::String(text)), .. }] => {
            Some(String::from_utf16_lossy(text))
        }
        _ => None,
    }
}

impl Class<'_> {
    /// Whether this class of `x10.legacy` is what its name means in `package`.
    pub fn stands_in(&self, package: &str) -> bool {
        let mark = self.syntax.and_then(|syntax| annotation(&syntax.modifiers.annotations, "StandsIn"));
        mark.and_then(text_argument).is_some_and(|named| named == package)
    }

    pub fn is_final(&self) -> bool {
        self.kind == ClassKind::Struct || self.syntax.is_none_or(|syntax| syntax.modifiers.is_final)
    }

    pub fn is_abstract(&self) -> bool {
        self.kind == ClassKind::Interface || self.syntax.is_some_and(|syntax| syntax.modifiers.is_abstract)
    }

    pub fn has_annotation(&self, name: &str) -> bool {
        self.syntax.is_some_and(|syntax| annotation(&syntax.modifiers.annotations, name).is_some())
    }
}

impl<'a> Method<'a> {
    pub fn syntax(&self) -> Option<&'a ast::Method> {
        match self.source {
            Source::Declared(syntax) => Some(syntax),
            _ => None,
        }
    }

    pub fn has(&self, modifier: impl Fn(&ast::Modifiers) -> bool) -> bool {
        self.syntax().is_some_and(|syntax| modifier(&syntax.modifiers))
    }

    pub fn is_constructor(&self) -> bool {
        *self.name == MethodName::Constructor
    }

    pub fn is_abstract(&self) -> bool {
        self.syntax().is_some_and(|syntax| syntax.body.is_none() && !syntax.modifiers.is_native)
    }

    pub fn builtin(&self) -> Option<Builtin> {
        let annotations = &self.syntax()?.modifiers.annotations;
        let argument = |name| text_argument(annotation(annotations, name)?);
        argument("Native").map(Builtin::Native).or_else(|| argument("Intrinsic").map(Builtin::Intrinsic))
    }
}

impl<'a> Field<'a> {
    pub(super) fn new(owner: ClassRef, name: &'a str, span: Span, role: Role) -> Field<'a> {
        Field {
            owner,
            name,
            span,
            role,
            is_var: false,
            is_static: role == Role::ScriptLocal,
            modifiers: None,
            declared: None,
            ty: None,
            initializer: None,
            reinitializer: None,
            constant: Lazy::Pending,
        }
    }

    pub fn is_property(&self) -> bool {
        self.role == Role::Property
    }

    pub fn is_script_local(&self) -> bool {
        self.role == Role::ScriptLocal
    }

    pub fn is_hidden(&self) -> bool {
        self.role == Role::Hidden
    }

    pub fn is_transient(&self) -> bool {
        self.modifiers.is_some_and(|modifiers| modifiers.is_transient)
    }

    pub fn has_annotation(&self, name: &str) -> bool {
        self.modifiers.is_some_and(|modifiers| annotation(&modifiers.annotations, name).is_some())
    }
}

impl<'a> World<'a> {
    /// A class without members, declared in `around`.
    pub(super) fn new_class(&mut self, simple_name: &str, span: Span, around: &Scope<'a>) -> ClassRef {
        let class = ClassRef(self.classes.len());
        let enclosing = around.class();
        let prefix = enclosing.map_or(&self.file(around.file()).package, |enclosing| &self[enclosing].name);
        let parameters = around.parameters();
        self.classes.push(Class {
            name: super::load::qualify(prefix, simple_name),
            simple_name: simple_name.into(),
            kind: ClassKind::Class,
            syntax: None,
            primitive: None,
            span,
            scope: around.with(Entry::Class(class)),
            enclosing,
            inherited_parameters: parameters.len(),
            parameters,
            header: Lazy::Pending,
            fields: Vec::new(),
            methods: Vec::new(),
            member_types: Vec::new(),
            outer: None,
            captures: Vec::new(),
        });
        if let Some(enclosing) = enclosing.filter(|_| around.has_instance()) {
            self[class].outer = Some(self.add_hidden_field(class, "this", self.self_type(enclosing)));
        }
        class
    }

    pub(super) fn declare_class(&mut self, syntax: &'a ast::Class, around: &Scope<'a>) -> ClassRef {
        let is_static = syntax.modifiers.is_static || syntax.kind != ClassKind::Class;
        let around = if is_static { around.with(Entry::Static) } else { around.clone() };
        let class = self.new_class(&syntax.name.text, syntax.name.span, &around);
        let mut scope = self[class].scope.clone();
        let parameters = self.new_parameters(&syntax.type_parameters, &mut scope);
        let is_core = self.is_library(class) && self[class].name.starts_with("x10.lang.");
        let entry = &mut self[class];
        entry.parameters.extend(parameters);
        entry.scope = scope.with(Entry::Guard(&syntax.guard));
        entry.kind = syntax.kind;
        entry.syntax = Some(syntax);
        entry.primitive = primitive_named(&syntax.name.text).filter(|_| is_core);
        for property in &syntax.properties {
            let name = property.name.as_ref().map_or("", |name| &name.text);
            let declared = property.declared.as_ref();
            self.add_field(Field { declared, ..Field::new(class, name, property.span, Role::Property) }, None);
        }
        deeper(|| self.declare_members(class, &syntax.members));
        let has_constructor = self[class].methods.iter().any(|&method| self[method].is_constructor());
        if !has_constructor && syntax.kind != ClassKind::Interface {
            let constructor = self.new_method(class, &CONSTRUCTOR, Source::DefaultConstructor, false, syntax.name.span);
            self[class].methods.push(constructor);
        }
        class
    }

    /// Declares a class inside a body, and gives the scope in which it is known by its name.
    pub fn declare_local_class(&mut self, syntax: &'a ast::Class, around: &Scope<'a>) -> (ClassRef, Scope<'a>) {
        let next = ClassRef(self.classes.len());
        let scope = around.with(Entry::Name(&syntax.name.text, TypeName::Class(next)));
        (self.declare_class(syntax, &scope), scope)
    }

    pub fn declare_anonymous_class(
        &mut self,
        parent: Type,
        members: &'a [ast::Member],
        span: Span,
        around: &Scope<'a>,
    ) -> ClassRef {
        let class = self.new_class(&format!("<anonymous {}>", self.show(&parent)), span, around);
        let header = match parent.class().map(|parent| self[parent].kind) {
            Some(ClassKind::Class) => Header { superclass: Some(parent), interfaces: Vec::new() },
            _ => Header { superclass: None, interfaces: vec![parent] },
        };
        self[class].header = Lazy::Done(Rc::new(header));
        self.declare_members(class, members);
        class
    }

    fn declare_members(&mut self, class: ClassRef, members: &'a [ast::Member]) {
        let is_interface = self[class].kind == ClassKind::Interface;
        for member in self.within_limit(members, self[class].span) {
            self.declare_member(class, member, is_interface && !matches!(member, ast::Member::Method(_)));
        }
    }

    pub(super) fn within_limit<T>(&mut self, declarations: &'a [T], span: Span) -> &'a [T] {
        if declarations.len() > MAX_NAMES {
            self.complain(span, format!("there are more than {MAX_NAMES} declarations here"));
        }
        &declarations[..declarations.len().min(MAX_NAMES)]
    }

    pub(super) fn declare_member(&mut self, class: ClassRef, member: &'a ast::Member, is_static: bool) {
        let scope = self[class].scope.clone();
        if !self.exists(scope.file(), &member.modifiers().annotations) {
            return;
        }
        match member {
            ast::Member::Class(syntax) => {
                let nested = self.declare_class(syntax, &if is_static { scope.with(Entry::Static) } else { scope });
                self[class].member_types.push((&syntax.name.text, TypeName::Class(nested)));
            }
            ast::Member::TypeDef(syntax) => {
                self[class].member_types.push((&syntax.name.text, TypeName::Definition(syntax, scope)));
            }
            ast::Member::Field(syntax) => {
                let field = Field {
                    is_var: syntax.is_var,
                    is_static: is_static || syntax.modifiers.is_static,
                    modifiers: Some(&syntax.modifiers),
                    declared: syntax.declared.as_ref(),
                    ..Field::new(class, &syntax.name.text, syntax.name.span, Role::Ordinary)
                };
                let field = self.add_field(field, syntax.initializer.as_ref());
                let again = annotation(&syntax.modifiers.annotations, "TransientInitExpr");
                self[field].reinitializer = self.new_initializer(field, again.and_then(|it| it.arguments.first()));
            }
            ast::Member::Method(syntax) => {
                let is_static = is_static || syntax.modifiers.is_static;
                let method =
                    self.new_method(class, &syntax.name, Source::Declared(syntax), is_static, syntax.name_span);
                let mut scope = self[method].scope.clone();
                self[method].type_parameters = self.new_parameters(&syntax.type_parameters, &mut scope);
                self[method].scope = scope.with(Entry::Guard(&syntax.guard));
                self[class].methods.push(method);
            }
        }
    }

    pub(super) fn add_field(&mut self, field: Field<'a>, initializer: Option<&'a ast::Expr>) -> FieldRef {
        let reference = FieldRef(self.fields.len());
        self[field.owner].fields.push(reference);
        self.fields.push(field);
        self[reference].initializer = self.new_initializer(reference, initializer);
        reference
    }

    pub fn add_hidden_field(&mut self, class: ClassRef, name: &'a str, ty: Type) -> FieldRef {
        self.add_field(Field { ty: Some(ty), ..Field::new(class, name, self[class].span, Role::Hidden) }, None)
    }

    fn new_initializer(&mut self, field: FieldRef, value: Option<&'a ast::Expr>) -> Option<MethodRef> {
        let Field { owner, is_static, span, .. } = self[field];
        Some(self.new_method(owner, &NAMELESS, Source::Initializer(field, value?), is_static, span))
    }

    pub(super) fn new_script(&mut self, class: ClassRef, statements: &'a [ast::Stmt]) -> MethodRef {
        self.new_method(class, &NAMELESS, Source::Script(statements), true, self[class].span)
    }

    pub(super) fn new_method(
        &mut self,
        owner: ClassRef,
        name: &'a MethodName,
        source: Source<'a>,
        is_static: bool,
        span: Span,
    ) -> MethodRef {
        let scope = &self[owner].scope;
        self.methods.push(Method {
            owner,
            name,
            source,
            is_static,
            span,
            scope: if is_static { scope.with(Entry::Static) } else { scope.clone() },
            type_parameters: Vec::new(),
            formals: None,
            result: None,
            provisional_result: None,
            body: Lazy::Pending,
        });
        MethodRef(self.methods.len() - 1)
    }
}
