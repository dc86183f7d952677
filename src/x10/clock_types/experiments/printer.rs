//! A sketch as X10. A statement that its scope does not allow is left out, so the text compiles.

use super::sketch::{Head, Name, Node, Scope};

/// Each is added if the program mentions it.
const HELPERS: [(&str, &str); 5] = [
    ("one(", "static def one():Long = 1;"),
    ("fresh(", "static def fresh():Clock = Clock.make();"),
    ("same(", "static def same(clock:Clock):Clock = clock;"),
    ("call(", "static def call(body:()=>void):void { body(); }"),
    ("perform(", "interface Task { def run():void; }\n    static def perform(task:Task):void { task.run(); }"),
];

pub fn print(main: &[Node]) -> String {
    let mut printer = Printer::default();
    let body = printer.block(main, Scope::default(), 2);
    let mut members = format!("    public static def main(args:Rail[String]):void {{\n{body}    }}\n");
    members.extend(printer.methods);
    for (mention, helper) in HELPERS {
        if members.contains(mention) {
            members += &format!("    {helper}\n");
        }
    }
    format!("public class Generated {{\n{members}}}\n")
}

#[derive(Default)]
struct Printer {
    methods: Vec<String>,
    /// Numbers the variables that hold no clock.
    locals: usize,
}

/// Clocks are named by their depth in the scope, which makes the text canonical.
fn spell(name: Name, scope: &Scope) -> String {
    format!("c{}", scope.names.iter().rposition(|&own| own == name).unwrap_or(scope.names.len()))
}

impl Printer {
    fn block(&mut self, block: &[Node], mut scope: Scope, depth: usize) -> String {
        let (mut text, margin) = (String::new(), "    ".repeat(depth));
        for node in block {
            if !scope.allows(&node.head) {
                continue;
            }
            if matches!(node.head, Head::Method | Head::Recursion) {
                text += &format!("{margin}{}\n", self.method(node, &scope));
            } else if node.head.has_body() {
                let (open, close) = self.brackets(&node.head, &scope);
                let body = self.block(&node.body, scope.inside(&node.head), depth + 1);
                text += &format!("{margin}{open} {{\n{body}{margin}}}{close}\n");
            } else {
                text += &format!("{margin}{};\n", self.simple(&node.head, &scope));
            }
            scope.pass(&node.head);
        }
        text
    }

    fn local(&mut self) -> String {
        self.locals += 1;
        format!("v{}", self.locals)
    }

    fn simple(&mut self, head: &Head, scope: &Scope) -> String {
        let new = scope.names.len();
        match *head {
            Head::Make(_) => format!("val c{new} = Clock.make()"),
            Head::Fetch(_) => format!("val c{new} = fresh()"),
            Head::Alias(old, _) => format!("val c{new} = {}", spell(old, scope)),
            Head::Relay(old, _) => format!("val c{new} = same({})", spell(old, scope)),
            Head::Resume(name) => spell(name, scope) + ".resume()",
            Head::Advance(name) => spell(name, scope) + ".advance()",
            Head::Drop(name) => spell(name, scope) + ".drop()",
            Head::Phase(name) => spell(name, scope) + ".phase()",
            Head::ResumeAll => "Clock.resumeAll()".into(),
            Head::AdvanceAll => "Clock.advanceAll()".into(),
            Head::Throw => "if (one() > 0) throw new Exception()".into(),
            Head::Fail => format!("val {} = 1 / (one() - 1)", self.local()),
            Head::Return => "if (one() > 0) return".into(),
            Head::Break => "if (one() > 0) break".into(),
            _ => unreachable!("{head:?} has a body"),
        }
    }

    /// What stands before and after the braces of a body.
    fn brackets(&mut self, head: &Head, scope: &Scope) -> (String, String) {
        let open = match head {
            Head::Async(names) if names.is_empty() => "async".into(),
            Head::Async(names) => {
                let names: Vec<_> = names.iter().map(|&name| spell(name, scope)).collect();
                format!("async clocked({})", names.join(", "))
            }
            Head::ClockedAsync => "clocked async".into(),
            Head::Finish => "finish".into(),
            Head::ClockedFinish => "clocked finish".into(),
            Head::Atomic => "atomic".into(),
            Head::At => "at (Place(1))".into(),
            Head::If(truth) => format!("if (one() {} 0)", if *truth { '>' } else { '<' }),
            Head::IfRegistered(name) => format!("if ({}.registered())", spell(*name, scope)),
            Head::Twice => format!("for ({} in 1..2)", self.local()),
            Head::Catch => return ("try".into(), format!(" catch ({}:Exception) {{ }}", self.local())),
            Head::FinallyDrop(name) => {
                return ("try".into(), format!(" finally {{ {}.drop(); }}", spell(*name, scope)));
            }
            Head::Closure => return ("call(():void =>".into(), ");".into()),
            Head::Override => return ("perform(new Task() { public def run():void".into(), " });".into()),
            _ => unreachable!("{head:?} has no body in its place"),
        };
        (open, String::new())
    }

    /// Declares the method, and gives the call.
    fn method(&mut self, node: &Node, scope: &Scope) -> String {
        let mut body = self.block(&node.body, scope.inside(&node.head), 2);
        let (name, recurs) = (format!("m{}", self.methods.len()), node.head == Head::Recursion);
        let list = |first: &str, suffix: &str| {
            let clocks = (0..scope.names.len()).map(|index| format!("c{index}{suffix}"));
            recurs.then(|| first.to_string()).into_iter().chain(clocks).collect::<Vec<_>>().join(", ")
        };
        if recurs {
            body += &format!("        if (n > 0) {name}({});\n", list("n - 1", ""));
        }
        self.methods.push(format!("    static def {name}({}):void {{\n{body}    }}\n", list("n:Long", ":Clock")));
        format!("{name}({});", list("1", ""))
    }
}
