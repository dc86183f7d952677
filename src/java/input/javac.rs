//! Runs the user's javac on copies of the sources, and shows its errors as ours.

use super::jdk::Jdk;
use super::root::{Root, entries_under};
use super::text;
use crate::frontend::Loading;
use crate::source::{Diagnostic, FileId, SourceMap, Span};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

const OPTIONS: [&str; 14] = [
    "-J-XX:TieredStopAtLevel=1",
    "-J-XX:+UseSerialGC",
    "-J-XX:-UsePerfData",
    "-J-Xss16m",
    "-J-Duser.language=en",
    "-J-Dfile.encoding=UTF-8",
    "-J-Dstderr.encoding=UTF-8",
    "-g",
    "-proc:none",
    "-nowarn",
    "-Xlint:none",
    "-Xprefer:source",
    "-encoding",
    "UTF-8",
];

#[derive(Default)]
pub struct Compiled {
    pub classes: BTreeMap<String, Vec<u8>>,
    /// By their paths below a package root.
    pub named: Vec<(String, FileId)>,
}

pub fn compile(
    jdk: &Jdk,
    loading: &mut Loading<'_>,
    named: &[FileId],
    source_roots: &[PathBuf],
    roots: &[Root],
) -> Result<Compiled, Vec<Diagnostic>> {
    let cannot = |why: io::Error| vec![Diagnostic::new(format!("cannot run the JDK's javac: {why}"))];
    let texts = with_defines(loading.sources, named, &loading.options.defines)?;
    let folder = tempfile::tempdir().map_err(cannot)?;
    let (mut compiled, mut copies) = (Compiled::default(), Vec::new());
    for (nth, (&file, text)) in named.iter().zip(&texts).enumerate() {
        let relative = relative_path(&loading.sources.file(file).name, text);
        let copy = folder.path().join(nth.to_string()).join(&relative);
        copy.parent()
            .map_or(Ok(()), std::fs::create_dir_all)
            .and_then(|()| std::fs::write(&copy, text))
            .map_err(cannot)?;
        compiled.named.push((relative, file));
        copies.push(copy);
    }
    let out = folder.path().join("classes");
    std::fs::create_dir(&out).map_err(cannot)?;
    // Without a class path javac would take the current folder.
    let class_path = std::iter::once(out.clone()).chain(roots.iter().map(Root::location));
    let source_path = std::iter::once(out.clone()).chain(source_roots.iter().map(|root| Path::new(".").join(root)));
    let joined = |paths: Vec<PathBuf>| std::env::join_paths(paths).map_err(|why| cannot(io::Error::other(why)));
    let mut javac = jdk.tool("javac");
    javac.args(OPTIONS).arg("-d").arg(&out).arg("-cp").arg(joined(class_path.collect())?);
    let output = javac.arg("-sourcepath").arg(joined(source_path.collect())?).args(&copies).output().map_err(cannot)?;
    if !output.status.success() {
        let copies: Vec<_> = copies.iter().zip(named.iter().copied()).collect();
        return Err(errors(&String::from_utf8_lossy(&output.stderr), &copies, loading));
    }
    for entry in entries_under(&out).map_err(|error| vec![error])? {
        let bytes = std::fs::read(out.join(&entry)).map_err(cannot)?;
        compiled.classes.insert(entry.trim_end_matches(".class").to_owned(), bytes);
    }
    compiled.classes.retain(|name, _| !name.contains('-'));
    Ok(compiled)
}

/// As `java Main.java` does, we let a file have any name.
fn relative_path(file_name: &str, text: &str) -> String {
    let stem = Path::new(file_name).file_stem().and_then(|stem| stem.to_str());
    let is_name = |stem: &&str| {
        !stem.starts_with(|c: char| c.is_ascii_digit()) && stem.chars().all(|c| c.is_alphanumeric() || "_$".contains(c))
    };
    let class =
        text::public_class(text).or(stem.filter(|stem| is_name(stem) || *stem == "package-info")).unwrap_or("Main");
    text::package(text).iter().map(|name| format!("{name}/")).chain([format!("{class}.java")]).collect()
}

/// The lines stay where they are.
fn with_defines(
    sources: &SourceMap,
    named: &[FileId],
    defines: &[(String, String)],
) -> Result<Vec<String>, Vec<Diagnostic>> {
    let mut texts: Vec<String> = named.iter().map(|&file| sources.file(file).text.clone()).collect();
    for (name, value) in defines {
        let refusal = |why: String| Diagnostic::new(format!("-D {name}: {why}"));
        let all =
            texts.iter().enumerate().flat_map(|(nth, text)| text::constants(text).into_iter().map(move |it| (nth, it)));
        let is_it = |it: &text::Constant<'_>| it.name == name || *name == format!("{}.{}", it.class, it.name);
        let found: Vec<_> = all.filter(|(_, constant)| is_it(constant)).collect();
        let (nth, constant) = match &found[..] {
            [only] => only,
            [] => {
                return Err(vec![refusal(
                    "no named source file has a `static final` field of that name with an initial value".into(),
                )]);
            }
            _ => {
                let names: Vec<_> = found.iter().map(|(_, it)| format!("{}.{}", it.class, it.name)).collect();
                return Err(vec![
                    refusal("several classes have that constant".into())
                        .note(format!("give one of {}", names.join(", "))),
                ]);
            }
        };
        let literal = text::literal(constant.type_name, value).map_err(|why| vec![refusal(why)])?;
        let (nth, range) = (*nth, constant.value.clone());
        let line_ends = "\n".repeat(texts[nth][range.clone()].matches('\n').count());
        texts[nth].replace_range(range, &(literal + &line_ends));
    }
    Ok(texts)
}

/// Each has a heading, the line, a caret under the place, and indented details.
fn errors(printed: &str, copies: &[(&PathBuf, FileId)], loading: &mut Loading<'_>) -> Vec<Diagnostic> {
    let (lines, mut errors): (Vec<_>, _) = (printed.lines().collect(), Vec::new());
    for (at, heading) in lines.iter().enumerate() {
        if let Some(message) = heading.strip_prefix("error: ") {
            errors.push(Diagnostic::new(message));
        }
        let Some((place, message)) = heading.split_once(": error: ").filter(|_| !heading.starts_with(' ')) else {
            continue;
        };
        let Some((path, Ok(line))) = place.rsplit_once(':').map(|(path, line)| (Path::new(path), line.parse())) else {
            continue;
        };
        let copied = copies.iter().find(|(copy, _)| *copy == path).map(|(_, file)| *file);
        let file = copied.or_else(|| loading.files.read(loading.sources, path.strip_prefix(".").unwrap_or(path)).ok());
        let caret = lines.get(at + 2).filter(|caret| caret.trim() == "^");
        let mut error = match file {
            Some(file) => {
                let source = loading.sources.file(file);
                let start = source.offset(line, caret.map_or(1, |caret| caret.len() as u32));
                let rest = &source.text[start..];
                let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
                let length = word.max(rest.chars().next().filter(|&c| c != '\n').map_or(0, char::len_utf8));
                Diagnostic::at(Span::new(file, start, start + length), message)
            }
            None => Diagnostic::new(format!("{place}: {message}")),
        };
        let details =
            lines.iter().skip(at + if caret.is_some() { 3 } else { 1 }).take_while(|line| line.starts_with(' '));
        error.notes.extend(details.map(|detail| detail.split_whitespace().collect::<Vec<_>>().join(" ")));
        if message.starts_with("package ") && message.ends_with(" does not exist") {
            error.notes.push("name its jar with --class-path, or its sources with --source-path".into());
        }
        errors.push(error);
    }
    if errors.is_empty() {
        let said = lines.iter().find(|line| !line.trim().is_empty()).unwrap_or(&"it gave no reason");
        errors.push(Diagnostic::new(format!("javac failed: {said}")));
    }
    errors
}
