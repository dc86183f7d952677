//! `x10mc crosscheck`.

mod arguments;

pub use arguments::CrosscheckArguments;

use super::arguments::Format;
use super::{CommandResult, Context, FIRST_PANIC, memory, output, refusal, watch};
use crate::crosscheck::{Crosscheck, Plan};
use crate::frontend::{CrosscheckOptions, Language, Particular};
use crate::languages;
use crate::report::crosscheck::{CrosscheckReport, Refutation, text};
use crate::report::{Message, Stop, Verdict, dot};
use crate::search::{Budget, Options, thread_pool};
use crate::source::{Diagnostic, FileId, files_under};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::Path;

pub fn run(arguments: &CrosscheckArguments, context: &mut Context) -> CommandResult {
    if context.console.format == Format::Sarif {
        return Err(refusal("--format sarif does not apply to `crosscheck`"));
    }
    let limits = Options {
        max_states: Some(arguments.max_states),
        max_memory: arguments.max_memory.or_else(memory::default_limit),
        timeout: arguments.timeout,
        ..Options::default()
    };
    watch::interrupt_on_ctrl_c(&limits.monitor);
    let files = read_files(arguments, context).map_err(|error| vec![error])?;
    let calculi = choose_calculi(arguments, &files)?;
    if let Some(folder) = &arguments.witnesses {
        std::fs::create_dir_all(folder).map_err(|why| refusal(format!("cannot write {}: {why}", folder.display())))?;
    }
    let pool = thread_pool(arguments.threads.map(usize::from))
        .map_err(|why| refusal(format!("cannot start threads: {why}")))?;

    let budget = Budget::new(&limits);
    let (rules, seed) = (arguments.rules.unwrap_or_default(), arguments.random.map(|_| arguments.seed));
    let mut report = CrosscheckReport::new(rules, arguments.without.clone(), arguments.enumerate, seed);
    for (language, calculus) in calculi {
        let files: Vec<_> = files.iter().filter(|(own, _)| *own == language).map(|&(_, file)| file).collect();
        let total =
            arguments.enumerate.is_none().then(|| arguments.random.unwrap_or(0).saturating_add(files.len() as u64));
        let line = if context.console.quiet { ProgressBar::hidden() } else { progress_line(language, total) };
        let plan = Plan {
            sources: &context.sources,
            files: &files,
            enumerate: arguments.enumerate.map(usize::from),
            random: arguments.random,
            seed: arguments.seed,
            limits: &limits,
            budget: &budget,
            progress: &|| line.inc(1),
        };
        let summary = pool.install(|| calculus.run(&plan));
        line.finish_and_clear();
        report.add(summary?, language.accepts(Particular::Rules));
    }
    if let Some(panic) = FIRST_PANIC.get() {
        report.stopped = Some(Stop::internal(panic));
    }
    report.verdict = report.judge();
    if let Some(folder) = &arguments.witnesses
        && let Err(error) = report.violations.iter_mut().try_for_each(|witness| save(witness, folder, context))
    {
        context.console.note(&error.message);
        report.errors.push(Message::of(&error, &context.sources));
        report.verdict = Verdict::Invalid;
    }
    let text = match context.console.format {
        Format::Text if context.console.quiet => text(&report).lines().last().unwrap_or_default().to_owned() + "\n",
        Format::Text => text(&report),
        Format::Json | Format::Sarif => report.to_json(),
    };
    Ok(context.console.print(&text, report.verdict))
}

fn read_files(
    arguments: &CrosscheckArguments,
    context: &mut Context,
) -> Result<Vec<(&'static Language, FileId)>, Diagnostic> {
    let extensions: Vec<_> = candidates(arguments).map(|language| language.name).collect();
    let mut files = Vec::new();
    for given in &arguments.paths {
        let paths = if given.is_dir() { files_under(given, &extensions)? } else { vec![given.clone()] };
        if paths.is_empty() {
            let message = format!("{} holds no program to cross-check", given.display());
            return Err(Diagnostic::new(message).note(format!("the extensions looked for: {}", extensions.join(", "))));
        }
        for path in paths {
            let file = context.files.read(&mut context.sources, &path)?;
            let language = arguments.lang.map_or_else(|| languages::detect(&path, &context.sources, file), Ok)?;
            if !files.contains(&(language, file)) {
                files.push((language, file));
            }
        }
    }
    Ok(files)
}

/// The language that was asked for, or else all that have a type system to check.
fn candidates(arguments: &CrosscheckArguments) -> impl Iterator<Item = &'static Language> {
    let is_wanted =
        |language: &&Language| arguments.lang.map_or(language.crosscheck.is_some(), |asked| asked == *language);
    languages::ALL.iter().copied().filter(is_wanted)
}

type Chosen = Vec<(&'static Language, Box<dyn Crosscheck>)>;

/// The languages that have files, and those to generate programs for. Of the latter, `--without`
/// selects the ones that have its premise.
fn choose_calculi(
    arguments: &CrosscheckArguments,
    files: &[(&'static Language, FileId)],
) -> Result<Chosen, Vec<Diagnostic>> {
    let generates = arguments.enumerate.is_some() || arguments.random.is_some();
    let options = CrosscheckOptions {
        rules: arguments.rules.unwrap_or_default(),
        without: None,
        processors: arguments.processors.map(|count| count as usize),
        source_path: &arguments.source_path,
    };
    let mut chosen = Vec::new();
    let mut unknown = Diagnostic::default();
    let mut is_refused = false;
    for &language in languages::ALL {
        let has_files = files.iter().any(|(own, _)| *own == language);
        let is_generated = generates && candidates(arguments).any(|candidate| candidate == language);
        // Asking for a set of rules leaves out the languages that have only one.
        let is_generated = is_generated
            && (arguments.rules.is_none() || arguments.lang.is_some() || language.accepts(Particular::Rules));
        if !has_files && !is_generated {
            continue;
        }
        let calculus = language.crosscheck.ok_or_else(|| vec![language.lacks("`crosscheck`")])?;
        let premises = calculus(options).vocabulary().premises;
        let without = premises.iter().copied().find(|&premise| arguments.without.as_deref() == Some(premise));
        if let (Some(name), None) = (&arguments.without, without) {
            unknown.message = format!("--without {name}: there is no premise of this name");
            unknown.notes.push(format!("{} has {}", language.name, premises.join(", ")));
            is_refused |= has_files;
        } else {
            chosen.push((language, calculus(CrosscheckOptions { without, ..options })));
        }
    }
    if is_refused || chosen.is_empty() {
        return Err(vec![unknown]);
    }
    for (option, is_given) in [
        (Particular::Processors, arguments.processors.is_some()),
        (Particular::Rules, arguments.rules.is_some()),
        (Particular::SourcePath, !arguments.source_path.is_empty()),
    ] {
        if is_given && !chosen.iter().any(|(language, _)| language.accepts(option)) {
            return Err(refusal(format!("{} applies to none of the languages to be checked", option.name())));
        }
    }
    Ok(chosen)
}

/// Shown only while standard error is a terminal.
fn progress_line(language: &Language, total: Option<u64>) -> ProgressBar {
    let line = total.map_or_else(ProgressBar::no_length, ProgressBar::new).with_message(language.name);
    let template = match total {
        Some(_) => "{elapsed_precise} {msg}: {human_pos} of {human_len} programs {wide_bar} {eta} left",
        None => "{elapsed_precise} {msg}: {human_pos} programs",
    };
    line.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
}

fn save(witness: &mut Refutation, folder: &Path, context: &Context) -> Result<(), Diagnostic> {
    let source = folder.join(&witness.name);
    let picture = folder.join(format!("{}.dot", witness.name));
    output::check_targets(&[&source, &picture], &context.files)?;
    output::write_whole(&source, &witness.program)?;
    output::write_whole(&picture, &dot::counterexample(&witness.violation, false))?;
    witness.saved = vec![source.display().to_string(), picture.display().to_string()];
    Ok(())
}
