//! Files, classes and their members.

use super::Parsed;
use super::ast::{
    Annotation, Block, Class, ClassKind, Declared, Field, Formal, Ident, Import, Member, Method, MethodName, Modifiers,
    PrefixOperator, TypeDef, Unit,
};
use super::cursor::Parser;
use super::expressions::block_of;
use super::types::Braces;
use super::user_statements::statement_keyword;
use crate::source::{Diagnostic, Span};

/// What comes between `def` or `operator` and the guard.
struct Signature {
    name: MethodName,
    name_span: Span,
    type_parameters: Vec<Ident>,
    formals: Vec<Formal>,
    /// The `U` of `operator (x:T) as U`.
    conversion: Option<Declared>,
}

impl Parser<'_> {
    pub fn unit(mut self) -> Parsed<Unit> {
        let mut unit = Unit::default();
        let mut is_first = true;
        while !self.at_end() {
            let start = self.span();
            let annotations = self.annotations()?;
            match self.current() {
                "package" if is_first => {
                    self.advance();
                    unit.package = self.path()?;
                    self.expect(";")?;
                }
                "import" if unit.members.is_empty() && unit.statements.is_empty() => unit.imports.push(self.import()?),
                keyword @ ("package" | "import") => {
                    return Err(
                        Diagnostic::at(self.span(), format!("`{keyword}` belongs at the start of the file")).into()
                    );
                }
                _ if self.at(";") || self.at_top_level_member() => {
                    self.member(start, annotations, &mut unit.members)?
                }
                _ => unit.statements.push(self.annotated_statement(start, annotations)?),
            }
            is_first = false;
        }
        Ok(Unit { old_syntax: self.old_syntax, new_syntax: self.new_syntax, range_in_sum: self.range_in_sum, ..unit })
    }

    fn import(&mut self) -> Parsed<Import> {
        let start = self.advance();
        let path = self.path()?;
        let on_demand = self.introduced_by(".", |parser| parser.expect("*"))?.is_some();
        self.expect(";")?;
        Ok(Import { path, on_demand, span: self.since(start) })
    }

    /// Whether a declaration comes next that is no local of a script.
    fn at_top_level_member(&self) -> bool {
        let is_shared_with_locals = |symbol: &&str| matches!(*symbol, "atomic" | "final");
        let symbols = (self.position..).map(|index| self.symbol(index));
        matches!(
            symbols.take(3).find(|symbol| !is_shared_with_locals(symbol)),
            Some(
                "class"
                    | "struct"
                    | "interface"
                    | "type"
                    | "def"
                    | "operator"
                    | "static"
                    | "public"
                    | "private"
                    | "protected"
                    | "abstract"
                    | "native"
            )
        )
    }

    pub fn modifiers(&mut self) -> Parsed<Modifiers> {
        self.modifiers_after(Vec::new())
    }

    pub fn modifiers_after(&mut self, mut annotations: Vec<Annotation>) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers::default();
        loop {
            annotations.extend(self.annotations()?);
            let flag = match self.current() {
                "abstract" => &mut modifiers.is_abstract,
                "atomic" => &mut modifiers.is_atomic,
                "clocked" => &mut modifiers.is_clocked,
                "final" => &mut modifiers.is_final,
                "native" => &mut modifiers.is_native,
                "private" => &mut modifiers.is_private,
                "property" => &mut modifiers.is_property,
                "protected" => &mut modifiers.is_protected,
                "public" => &mut modifiers.is_public,
                "static" => &mut modifiers.is_static,
                "transient" => &mut modifiers.is_transient,
                _ => return Ok(Modifiers { annotations: annotations.into(), ..modifiers }),
            };
            if std::mem::replace(flag, true) {
                return Err(Diagnostic::at(self.span(), format!("`{}` is given twice", self.current())).into());
            }
            self.advance();
        }
    }

    /// `{ members }`
    pub fn class_body(&mut self) -> Parsed<Vec<Member>> {
        self.expect("{")?;
        let outer = std::mem::replace(&mut self.in_constraint, false);
        let mut members = Vec::new();
        while !self.eat("}") {
            self.nested(|parser| parser.member(parser.span(), Vec::new(), &mut members))?;
        }
        self.in_constraint = outer;
        Ok(members)
    }

    fn member(&mut self, start: Span, annotations: Vec<Annotation>, members: &mut Vec<Member>) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        let modifiers = self.modifiers_after(annotations)?;
        match self.current() {
            "class" | "struct" | "interface" => members.push(Member::Class(self.class(start, modifiers)?)),
            "type" => members.push(Member::TypeDef(self.type_definition(start, modifiers)?)),
            _ if modifiers.is_property || self.at_bare_method() || self.at("def") || self.at("operator") => {
                members.push(Member::Method(self.method(start, modifiers)?));
            }
            _ if self.at("val")
                || self.at("var")
                || (self.at_identifier() && matches!(self.peek(1), ":" | "<:" | "=")) =>
            {
                members.extend(self.fields(&modifiers)?.into_iter().map(Member::Field));
            }
            _ => {
                let note = "a method starts with `def`, and a field with `val` or `var`";
                return Err(self.expected("a field, a method or a class").note(note).into());
            }
        }
        Ok(())
    }

    /// X10's grammar lets any method go without `def`, as a property method does.
    fn at_bare_method(&self) -> bool {
        self.at_identifier() && self.peek(1) == "(" && matches!(self.symbol(self.after(self.position + 1)), ":" | "=")
    }

    /// `class C[T](p:U){guard} extends B implements I { members }`
    pub fn class(&mut self, start: Span, modifiers: Modifiers) -> Parsed<Class> {
        let kind = match self.current() {
            "class" => ClassKind::Class,
            "struct" => ClassKind::Struct,
            _ => ClassKind::Interface,
        };
        self.advance();
        let name = self.identifier()?;
        let variances = self.variances();
        let type_parameters = self.type_parameters()?;
        let properties = if self.at("(") { self.list("(", ")", Self::property)? } else { Vec::new() };
        let guard = self.constraint(Braces::MaybeBody)?;
        let supertype = |parser: &mut Self| parser.type_before(Braces::MaybeBody);
        let superclass = if kind == ClassKind::Class { self.introduced_by("extends", supertype)? } else { None };
        let keyword = if kind == ClassKind::Interface { "extends" } else { "implements" };
        let interfaces = self.introduced_by(keyword, |parser| parser.separated(supertype))?.unwrap_or_default();
        let members = self.class_body()?;
        let span = self.since(start);
        Ok(Class {
            modifiers,
            kind,
            name,
            type_parameters,
            variances,
            properties,
            guard,
            superclass,
            interfaces,
            members,
            span,
        })
    }

    /// `name:T`
    fn property(&mut self) -> Parsed<Formal> {
        let annotations = self.annotations()?.into();
        let name = self.identifier()?;
        self.expect(":")?;
        let declared = Some(Declared { ty: self.ty()?, is_bound: false });
        let span = self.since(name.span);
        Ok(Formal { annotations, is_var: false, name: Some(name), components: Vec::new(), declared, span })
    }

    pub fn type_definition(&mut self, start: Span, modifiers: Modifiers) -> Parsed<TypeDef> {
        self.advance();
        let name = self.identifier()?;
        let type_parameters = self.type_parameters()?;
        let formals = if self.at("(") { self.formals()? } else { Vec::new() };
        let guard = self.constraint(Braces::Constraint)?;
        self.expect("=")?;
        let body = self.ty()?;
        self.expect(";")?;
        Ok(TypeDef { modifiers, name, type_parameters, formals, guard, body, span: self.since(start) })
    }

    fn fields(&mut self, modifiers: &Modifiers) -> Parsed<Vec<Field>> {
        let is_var = !self.eat("val") && self.eat("var");
        let fields = self.separated(|parser| {
            let name = parser.identifier()?;
            let declared = parser.declared(Braces::Constraint)?;
            let initializer = parser.introduced_by("=", Self::expression)?;
            if declared.is_none() && initializer.is_none() {
                return Err(parser.expected("`:` and a type, or `=` and a value"));
            }
            Ok(Field {
                modifiers: modifiers.clone(),
                is_var,
                span: parser.since(name.span),
                name,
                declared,
                initializer,
            })
        })?;
        self.expect(";")?;
        Ok(fields)
    }

    fn method(&mut self, start: Span, modifiers: Modifiers) -> Parsed<Method> {
        let Signature { name, name_span, type_parameters, formals, conversion } =
            if self.at("operator") { self.operator_signature()? } else { self.named_signature()? };
        let guard = self.constraint(Braces::MaybeBody)?;
        let clause_type = |parser: &mut Self| parser.type_before(Braces::MaybeBody);
        // The clauses come before the result since X10 2.3, and came after it earlier.
        let early_result = self.declared(Braces::MaybeBody)?;
        let offers = self.introduced_by("offers", clause_type)?;
        let throws = self.introduced_by("throws", |parser| parser.separated(clause_type))?.unwrap_or_default();
        let result = match conversion.or(early_result) {
            None => self.declared(Braces::MaybeBody)?,
            result => result,
        };
        let body = self.method_body(name == MethodName::Constructor)?;
        let span = self.since(start);
        Ok(Method { modifiers, name, name_span, type_parameters, formals, guard, offers, throws, result, body, span })
    }

    /// `def m[T](x:U)` or `def this(x:U)`. A property method needs neither `def` nor parentheses.
    fn named_signature(&mut self) -> Parsed<Signature> {
        let has_def = self.eat("def");
        let name_span = self.span();
        let name = if has_def && self.eat("this") {
            MethodName::Constructor
        } else {
            match self.identifier()?.text {
                name if name == "apply" && self.release.names_its_operators() => MethodName::Apply,
                name => MethodName::Named(name),
            }
        };
        let type_parameters = self.type_parameters()?;
        let formals = if has_def || self.at("(") { self.formals()? } else { Vec::new() };
        Ok(Signature { name, name_span, type_parameters, formals, conversion: None })
    }

    fn operator_signature(&mut self) -> Parsed<Signature> {
        let start = self.advance();
        let mut type_parameters = self.type_parameters()?;
        let mut formals = Vec::new();
        let mut conversion = None;
        let name = if let Some(keyword) = statement_keyword(self.current()) {
            self.advance();
            type_parameters.extend(self.type_parameters()?);
            formals = self.formals()?;
            MethodName::Keyword(keyword)
        } else if let Some(operator) = PrefixOperator::from_symbol(self.current()) {
            self.advance();
            if !self.eat("this") {
                formals.push(self.operand()?);
            }
            MethodName::Prefix(operator)
        } else if self.eat("this") {
            type_parameters.extend(self.type_parameters()?);
            self.operator_on_this(&mut formals)?
        } else {
            formals.push(self.operand()?);
            if self.eat("as") {
                if !self.eat("?") {
                    conversion = Some(Declared { ty: self.type_before(Braces::MaybeBody)?, is_bound: false });
                }
                MethodName::ExplicitConversion
            } else if let Ok(operator) = self.binary_operator() {
                if self.eat("this") {
                    MethodName::InverseBinary(operator)
                } else {
                    formals.push(self.operand()?);
                    MethodName::Binary(operator)
                }
            } else {
                MethodName::ImplicitConversion
            }
        };
        Ok(Signature { name, name_span: self.since(start), type_parameters, formals, conversion })
    }

    /// What follows `operator this`: `+ (x:T)`, `(i:T)` or `(i:T)=(v:U)`.
    fn operator_on_this(&mut self, formals: &mut Vec<Formal>) -> Parsed<MethodName> {
        if !self.at("(") {
            let operator = self.binary_operator()?;
            formals.push(self.operand()?);
            return Ok(MethodName::Binary(operator));
        }
        *formals = self.formals()?;
        // In `operator this(i:T) = (a + i);` the parenthesis starts the body.
        let operand = self.position + 1;
        let is_set = self.at("=")
            && self.symbol(operand) == "("
            && match self.symbol(self.after(operand)) {
                "=>" => false,
                ":" | "{" | "=" => true,
                _ => self.first_inside(operand, &[":", "?"]) == Some(":"),
            };
        if !is_set {
            return Ok(MethodName::Apply);
        }
        self.advance();
        formals.push(self.operand()?);
        Ok(MethodName::Set)
    }

    /// `(x:T)`
    fn operand(&mut self) -> Parsed<Formal> {
        self.expect("(")?;
        let formal = self.formal()?;
        self.expect(")")?;
        Ok(formal)
    }

    fn method_body(&mut self, is_constructor: bool) -> Parsed<Option<Block>> {
        if self.eat(";") {
            return Ok(None);
        }
        let equals = self.span();
        let has_equals = self.eat("=");
        self.annotations()?;
        if is_constructor {
            self.constructor_start = Some(self.position + usize::from(self.at("{")));
        }
        let body = match (has_equals, self.at("{")) {
            (false, true) => self.block()?,
            (false, false) => return Err(self.expected("`{`, `=` or `;`")),
            (true, true) => {
                self.old_syntax.get_or_insert(equals);
                self.block_with_result()?
            }
            (true, false) if is_constructor => {
                let statement = self.block_statement()?;
                Block { span: statement.span, statements: vec![statement], result: None }
            }
            (true, false) => {
                let result = self.expression()?;
                self.expect(";")?;
                block_of(result)
            }
        };
        Ok(Some(body))
    }
}
