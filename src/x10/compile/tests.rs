use super::tree::{Expr, ExprKind, Node};
use super::*;

/// A run checks only the library bodies that it reaches, so this is where the others are checked.
#[test]
fn the_whole_library_compiles() {
    let faults: String = Release::all().map(faults_of_the_library).collect();
    assert!(faults.is_empty(), "{faults}");
}

fn faults_of_the_library(release: Release) -> String {
    let (mut sources, mut finder, units) = (SourceMap::default(), NoOtherFiles, Units::default());
    let mut world = World::new(&mut sources, &mut finder, &units, super::check::BODIES, release);
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/src/x10/library/");
    for entry in walkdir::WalkDir::new(root).sort_by_file_name().into_iter().flatten() {
        if let Some(name) = entry.path().to_str().and_then(|path| path.strip_prefix(root)?.strip_suffix(".x10")) {
            let (package, class) = name.rsplit_once('/').unwrap();
            world.top_level(&package.replace('/', "."), class, true);
        }
    }
    world.check_classes(true, usize::MAX);
    let mut faults = std::mem::take(&mut world.errors);
    for method in world.methods_since(0) {
        let has_code = world[method].syntax().is_none_or(|syntax| syntax.body.is_some());
        let body = world.body(method).unwrap();
        Node::Stmt(&body.block).any(&mut |node| {
            if let Node::Expr(Expr { kind: ExprKind::Unsupported(feature), span, .. }) = node
                && has_code
                && !feature.starts_with("library code")
            {
                faults.push(Diagnostic::at(*span, format!("needs {feature}")));
            }
            false
        });
    }
    let show = |fault: &Diagnostic| {
        let span = fault.labels[0].0;
        let (file, line) = (&world.sources.file(span.file).name, world.sources.line_and_column(span).0);
        format!("{release}: {file}:{line}: {}\n", fault.message)
    };
    faults.iter().map(show).collect()
}
