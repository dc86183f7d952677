//! Many programs for one run of javac, and of java.

use super::grammar::{Generated, Grammar};
use crate::frontend::{LoadOptions, Loading};
use crate::java::classes::Classes;
use crate::java::input::{self, ClassPath};
use crate::java::link::{Entry, link};
use crate::java::places::Places;
use crate::search::thread_pool;
use crate::source::{Files, SourceMap};
use crate::vm::Watching;
use crate::x10::tests::Script;
use crate::x10::tests::campaign::{number_from_environment, seeds};
use rayon::prelude::*;
use std::process::Stdio;
use tempfile::TempDir;

const LARGEST_BATCH: u64 = 250;
/// Prints a line for each class and each distinct result. The arguments are the number of runs and the classes.
const DRIVER: &str = "public class Driver { public static void main(String[] args) throws Exception {
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> { });
    for (String name : java.util.Arrays.copyOfRange(args, 1, args.length)) {
        var results = new java.util.TreeSet<String>();
        for (int run = 0; run < Integer.parseInt(args[0]); run++) {
            Object program = Class.forName(name).getConstructor().newInstance();
            Thread main = new Thread(() -> { try {
                results.add((String) program.getClass().getMethod(\"run\").invoke(program));
            } catch (ReflectiveOperationException failure) { results.add(\"\"); } });
            main.start();
            main.join(60000);
            if (main.isAlive()) { System.out.println(name + \" never ends\"); Runtime.getRuntime().halt(1); }
        }
        for (String result : results) System.out.println(name + \" \" + result);
    }
    System.exit(0);
} }";

pub struct Batch {
    pub programs: Vec<Generated>,
    folder: TempDir,
    sources: SourceMap,
    files: Files,
    options: LoadOptions,
    class_path: ClassPath,
}

/// Runs `check` on batches, on all cores, until `done` says of the results that they are enough.
pub fn in_batches<T: Send>(
    grammar: &Grammar,
    campaign: u64,
    wanted: u64,
    check: impl Fn(Batch) -> Vec<T> + Sync,
    mut count: impl FnMut(T) -> bool,
) {
    let (pool, mut next, mut counted) = (thread_pool(None).unwrap(), seeds(campaign).start, 0);
    let wanted = number_from_environment("X10MC_CASES", wanted);
    while counted < wanted {
        let threads = pool.current_num_threads() as u64;
        let size = ((wanted - counted) * 3 / 2).div_ceil(threads).clamp(10, LARGEST_BATCH);
        let batch = |nth: u64| {
            let programs = (next + nth * size..).take(size as usize).map(|seed| grammar.program(seed)).collect();
            Batch::of(programs).into_iter().flat_map(&check).collect::<Vec<_>>()
        };
        let results: Vec<_> = pool.install(|| (0..threads).into_par_iter().flat_map_iter(batch).collect());
        counted += results.into_iter().map(|result| u64::from(count(result))).sum::<u64>();
        next += threads * size;
    }
}

impl Batch {
    /// One batch, unless javac itself crashes: then smaller ones, without the program that it crashes on.
    fn of(mut programs: Vec<Generated>) -> Vec<Batch> {
        let (folder, mut sources, mut files) = (TempDir::new().unwrap(), SourceMap::default(), Files::default());
        let texts = programs.iter().map(|it| (it.class.as_str(), it.text.as_str())).chain([("Driver", DRIVER)]);
        let write = |(class, text)| {
            let path = folder.path().join(format!("{class}.java"));
            std::fs::write(&path, text).map(|()| path).unwrap()
        };
        let options = LoadOptions { paths: texts.map(write).collect(), ..LoadOptions::plain() };
        let file = files.read(&mut sources, &options.paths[0]).unwrap();
        let class_path =
            input::class_path(&mut Loading { sources: &mut sources, files: &mut files, file, options: &options });
        if class_path.as_ref().is_err_and(|errors| errors[0].message.contains("has occurred in the compiler")) {
            let rest = programs.split_off(programs.len() / 2);
            let halves = (!programs.is_empty()).then_some([programs, rest]);
            return halves.into_iter().flatten().flat_map(Batch::of).collect();
        }
        let class_path = class_path.unwrap_or_else(|errors| {
            let line = errors[0]
                .labels
                .first()
                .map(|(span, _)| sources.line_span(span.file, sources.line_and_column(*span).0));
            panic!("{:?} in {:?}", errors[0], line.flatten().map(|line| sources.text(line)))
        });
        vec![Batch { programs, folder, sources, files, options, class_path }]
    }

    pub fn each<T>(
        &mut self,
        watching: impl Fn(usize) -> Watching,
        mut check: impl FnMut(&Generated, &Script, Watching) -> T,
    ) -> Vec<T> {
        let bytes = boxcar::Vec::new();
        let mut classes = Classes::new(&self.class_path, &bytes);
        let run = |(nth, generated): (usize, &Generated)| {
            let options = LoadOptions { watching: watching(nth), ..self.options.clone() };
            let entry = Entry { is_one_of_many: true, ..Entry::find(&mut classes, Some(&generated.class)).unwrap() };
            let places = &mut Places::new(&self.class_path, &mut self.sources, &mut self.files);
            let program = link(&mut classes, places, &entry, &options)
                .unwrap_or_else(|error| panic!("{error:?}\n{}", generated.text));
            let script = Script { sources: std::mem::take(&mut self.sources), program };
            let result = check(generated, &script, options.watching);
            self.sources = script.sources;
            result
        };
        self.programs.iter().enumerate().map(run).collect()
    }

    /// Each class with each of its results.
    pub fn run_for_real<'c>(&self, runs: u32, classes: impl Iterator<Item = &'c str>) -> Vec<(String, String)> {
        let folder = self.folder.path().join("classes");
        std::fs::create_dir(&folder).unwrap();
        for name in self.class_path.compiled_classes() {
            std::fs::write(folder.join(format!("{name}.class")), self.class_path.find(name).unwrap().unwrap().bytes)
                .unwrap();
        }
        let mut java = self.class_path.tool("java");
        java.args([
            "-ea",
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
        ])
        .arg(folder);
        let output = java.arg("Driver").arg(runs.to_string()).args(classes).stderr(Stdio::inherit()).output().unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        printed
            .lines()
            .map(|line| line.split_once(' ').map(|(class, result)| (class.into(), result.into())).unwrap())
            .collect()
    }
}
