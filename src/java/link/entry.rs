//! Where a program starts: a `main` method, or one test.

use crate::java::classes::{Class, Classes, Method, Trouble};
use crate::java::descriptor::{self, dotted};
use crate::java::lower::lines;
use crate::java::places::Places;
use crate::source::{Diagnostic, Span};
use cafebabe::attributes::AnnotationElementValue;
use cafebabe::{ClassAccessFlags, MethodAccessFlags};
use std::rc::Rc;

const MOST_CLASSES_LISTED: usize = 8;
const JUNIT_3: &str = "junit/framework/TestCase";

pub struct Entry<'a> {
    pub class: Rc<Class<'a>>,
    pub method: Method<'a>,
    pub is_test: bool,
    /// The sources have other entries, so what this one does not reach is no surprise.
    pub is_one_of_many: bool,
}

/// A class with its main method.
type Runnable<'a> = (Rc<Class<'a>>, Method<'a>);

fn invalid(trouble: Trouble) -> Diagnostic {
    match trouble {
        Trouble::Invalid(diagnostic) => diagnostic,
        Trouble::Unsupported(what) => Diagnostic::new(format!("the program needs {what}")),
    }
}

fn main_of<'a>(class: &Rc<Class<'a>>) -> Option<Method<'a>> {
    let declared =
        |descriptor| class.chain().filter(|it| it.origin.is_users()).find_map(|it| it.declared("main", descriptor));
    let is_concrete = !class.file.access_flags.contains(ClassAccessFlags::ABSTRACT);
    let mut candidates = ["([Ljava/lang/String;)V", "()V"].into_iter().filter_map(declared);
    candidates.find(|main| !main.has(MethodAccessFlags::PRIVATE) && (main.is_static() || is_concrete))
}

fn listed(names: &[String]) -> String {
    let shown: Vec<_> = names.iter().take(MOST_CLASSES_LISTED).map(|name| dotted(name)).collect();
    shown.join(", ") + if names.len() > MOST_CLASSES_LISTED { " and more" } else { "" }
}

impl<'a> Entry<'a> {
    pub fn find(classes: &mut Classes<'a>, wanted: Option<&str>) -> Result<Entry<'a>, Diagnostic> {
        let (name, test) = wanted.map_or((None, None), |it| {
            it.split_once('#').map_or((Some(it), None), |(class, test)| (Some(class), Some(test)))
        });
        let name = match (name, classes.path.declared_main_class()) {
            (Some(name), _) => class_called(classes, name)?,
            (None, Some(declared)) if classes.path.named_sources().is_empty() => declared.into(),
            (None, _) => only_main_class(classes)?,
        };
        let class = classes.load(&name).map_err(invalid)?;
        let method = match test {
            None => main_of(&class).ok_or_else(|| {
                Diagnostic::new(format!("the class {} has no main method", dotted(&name)))
                    .note("to run a test, give --main Class#method")
            })?,
            Some(test) => {
                let mut methods = class.supertypes().into_iter().flat_map(|it| it.methods());
                let found =
                    methods.find(|it| it.name() == test && it.descriptor().starts_with("()") && it.code().is_some());
                found.ok_or_else(|| {
                    Diagnostic::new(format!("--main: {} has no method {test} without parameters", dotted(&name)))
                })?
            }
        };
        let entry = Entry { class, method, is_test: test.is_some(), is_one_of_many: test.is_some() };
        if !entry.method.is_static() && entry.constructor().is_none() {
            return Err(Diagnostic::new(format!(
                "{} needs an instance, and its class is abstract or has no constructor without parameters",
                entry.method.in_words()
            )));
        }
        Ok(entry)
    }

    /// JUnit 3 may pass the name of the test.
    pub fn constructor(&self) -> Option<Method<'a>> {
        let named = || self.class.declared("<init>", "(Ljava/lang/String;)V").filter(|_| self.class.is_below(JUNIT_3));
        let is_concrete = !self.class.file.access_flags.contains(ClassAccessFlags::ABSTRACT);
        self.class.declared("<init>", "()V").or_else(named).filter(|_| is_concrete)
    }

    /// The methods that JUnit calls, in their order.
    pub fn calls(&self) -> Vec<Method<'a>> {
        if !self.is_test {
            return vec![self.method.clone()];
        }
        let marked = |marks: [&str; 2], by_name: Option<&str>| {
            let mut chain: Vec<_> = self.class.chain().filter(|class| class.origin.is_users()).collect();
            chain.reverse();
            let is_marked = |method: &Method<'a>| {
                marks.iter().any(|mark| method.annotation(&format!("org/junit/{mark}")).is_some())
            };
            let mut found: Vec<_> = chain.iter().flat_map(|class| class.methods()).filter(is_marked).collect();
            let of_junit_3 = chain.iter().rev().find_map(|class| class.declared(by_name?, "()V"));
            found.extend(of_junit_3.filter(|_| self.class.is_below(JUNIT_3)));
            let mut names = std::collections::BTreeSet::new();
            found.retain(|it| {
                it.has(MethodAccessFlags::PRIVATE | MethodAccessFlags::STATIC) || names.insert(it.name().to_owned())
            });
            found
        };
        let before = [
            marked(["BeforeClass", "jupiter/api/BeforeAll"], None),
            marked(["Before", "jupiter/api/BeforeEach"], Some("setUp")),
        ];
        let after = [
            marked(["AfterClass", "jupiter/api/AfterAll"], None),
            marked(["After", "jupiter/api/AfterEach"], Some("tearDown")),
        ];
        before.into_iter().flatten().chain([self.method.clone()]).chain(after.into_iter().flatten().rev()).collect()
    }

    /// That of JUnit 4's `@Test(expected = ...)`.
    pub fn expected_exception(&self) -> Option<String> {
        let element = self.method.annotation("org/junit/Test")?.elements.iter().find(|it| it.name == "expected")?;
        let AnnotationElementValue::ClassLiteral { class_name } = &element.value else { return None };
        descriptor::class_of(class_name).filter(|_| self.is_test).map(String::from)
    }

    /// Rules and extensions would run around the test.
    pub fn has_extensions(&self) -> bool {
        let marks =
            ["Rule", "ClassRule", "jupiter/api/extension/RegisterExtension", "jupiter/api/extension/ExtendWith"];
        let is_marked = |attributes| {
            marks
                .iter()
                .any(|mark| crate::java::classes::annotation(attributes, &format!("org/junit/{mark}")).is_some())
        };
        let classes: Vec<_> = self.class.chain().collect();
        let has_any = classes.iter().any(|class| {
            let members = class
                .file
                .fields
                .iter()
                .map(|it| &it.attributes)
                .chain(class.file.methods.iter().map(|it| &it.attributes));
            members.chain([&class.file.attributes]).any(|attributes| is_marked(attributes))
        });
        self.is_test && has_any
    }

    pub(super) fn last_line(&self, places: &mut Places<'_>) -> Span {
        let file = places.file(&self.method.class);
        places.line(file, self.method.code().and_then(|code| lines(code).into_values().max()).unwrap_or(1))
    }
}

/// With or without its package.
fn class_called(classes: &mut Classes<'_>, name: &str) -> Result<String, Diagnostic> {
    let exact = name.replace('.', "/");
    if classes.path.find(&exact)?.is_some_and(|found| found.origin.is_users()) {
        return Ok(exact);
    }
    let is_it = |class: &String| {
        let full = class.replace(['/', '$'], ".");
        full.strip_suffix(&name.replace('$', ".")).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
    };
    match &classes.path.named_classes()?.into_iter().filter(is_it).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        [] => Err(Diagnostic::new(format!("--main {name}: the program has no class of that name"))),
        several => Err(Diagnostic::new(format!("--main {name}: several classes have that name"))
            .note(format!("give one of {}", listed(several)))),
    }
}

/// One of the first file goes before the others.
fn only_main_class(classes: &mut Classes<'_>) -> Result<String, Diagnostic> {
    let mut runnable = Vec::new();
    for name in classes.path.named_classes()? {
        match classes.load(&name) {
            Ok(class) => runnable.extend(main_of(&class).map(|main| (class, main))),
            Err(Trouble::Invalid(diagnostic)) if !diagnostic.message.contains("it holds the class") => {
                return Err(diagnostic);
            }
            Err(_) => {}
        }
    }
    let first = classes.path.named_sources().first().map(|(path, _)| path.as_str());
    let preferences: [&dyn Fn(&Runnable<'_>) -> bool; 4] = [
        &|(class, _)| Some(class.source_path().as_str()) == first,
        &|(class, main)| main.class.name == class.name,
        &|(_, main)| main.is_static(),
        &|(class, _)| Some(format!("{}.java", class.name).as_str()) == first,
    ];
    for is_preferred in preferences {
        if runnable.iter().any(is_preferred) {
            runnable.retain(is_preferred);
        }
    }
    match &runnable.iter().map(|(class, _)| class.name.clone()).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        [] => Err(Diagnostic::new("the program has no class with a main method")
            .note("to run a test, give --main Class#method")),
        several => Err(Diagnostic::new("several classes have a main method")
            .note(format!("give --main with one of {}", listed(several)))),
    }
}
