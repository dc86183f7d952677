//! Checkpoints on the command line, and what makes two searches the same.

use super::console::Console;
use crate::report::{ModelOptions, Source, counted};
use crate::search::{Checkpoints, End, Limit, Options, Resumable, Subject};
use clap::Args;
use std::path::PathBuf;
use std::time::Duration;

const DEFAULT_INTERVAL: Duration = Duration::from_secs(300);

#[derive(Debug, Args)]
#[command(next_help_heading = "Checkpoints")]
#[group(id = "checkpoints", multiple = true)]
pub struct CheckpointArguments {
    /// Save the search in this folder: at intervals, at any limit, and on SIGINT or SIGTERM
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,

    /// Go on from the checkpoint in this folder, and keep saving there unless --checkpoint is given
    #[arg(long, value_name = "DIR")]
    resume: Option<PathBuf>,

    /// The time between two saves [default: 300]
    #[arg(long, value_name = "SECONDS", value_parser = super::arguments::seconds)]
    checkpoint_interval: Option<Duration>,
}

impl CheckpointArguments {
    pub fn open(&self, subject: &Subject, console: &Console) -> Result<Option<Checkpoints>, String> {
        let Some(folder) = self.checkpoint.as_ref().or(self.resume.as_ref()) else {
            return self
                .checkpoint_interval
                .map_or(Ok(None), |_| Err("--checkpoint-interval needs --checkpoint or --resume".into()));
        };
        let resume = self.resume.as_ref().map(|folder| Resumable::open(folder, subject)).transpose()?;
        let news = resume.as_ref().map(|resume| match (counted(resume.states(), "state"), resume.other_build()) {
            (states, None) => format!("resuming with {states}"),
            (states, Some(build)) => format!("the checkpoint is from x10mc {build}, so its {states} are found again"),
        });
        let checkpoints =
            Checkpoints::new(folder, subject.clone(), self.checkpoint_interval.unwrap_or(DEFAULT_INTERVAL), resume)?;
        news.iter().for_each(|news| console.note(news));
        Ok(Some(checkpoints))
    }
}

pub fn tell_about_last_save(checkpoints: &Checkpoints, end: &End, console: &Console) {
    let folder = checkpoints.folder().display();
    match checkpoints.failure() {
        Some(cause) => console.note(&format!("the last checkpoint could not be saved in {folder}: {cause}")),
        None if matches!(end, End::Limit(limit) if *limit != Limit::Model) => {
            console.note(&format!("saved a checkpoint; go on with --resume {folder}"))
        }
        None => {}
    }
}

/// Checkpoints store these names and values, so they never change. Paths are left out, since the
/// sources may lie elsewhere on another day or host, and so are limits and threads.
pub fn subject(model: &ModelOptions, sources: &[Source], options: &Options, coverage: bool) -> Subject {
    let ModelOptions {
        language,
        paths: _,
        source_path: _,
        class_path: _,
        timeouts,
        spurious_wakeups,
        defines,
        main,
        dialect,
        ifdef,
        arguments,
        stdin,
        seed,
        places,
        processors,
        rules,
        reduce,
        ignore,
    } = model;
    let list = |mut names: Vec<&str>| {
        names.sort_unstable();
        names.dedup();
        (!names.is_empty()).then(|| names.join(","))
    };
    let given = [
        ("--lang", Some(language.clone())),
        ("--dialect", dialect.clone()),
        ("--ifdef", list(ifdef.iter().map(String::as_str).collect())),
        ("--main", main.clone()),
        ("--seed", seed.map(|seed| seed.to_string())),
        ("the SHA-256 of --stdin", stdin.as_ref().map(|path| Source::digest(std::fs::read(path).unwrap_or_default()))),
        ("--places", places.map(|places| places.to_string())),
        ("--processors", processors.map(|processors| processors.to_string())),
        ("--timeouts", timeouts.clone()),
        ("--spurious-wakeups", spurious_wakeups.then(|| "given".to_owned())),
        ("--rules", rules.clone()),
        ("--reduce", list(reduce.iter().map(String::as_str).collect())),
        ("--ignore", list(ignore.iter().map(|kind| kind.name()).collect())),
        ("--keep-going", options.keep_going.then(|| "given".to_owned())),
        ("--coverage", coverage.then(|| "given".to_owned())),
    ];
    let given = given.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let defines = defines.iter().map(|(name, value)| (format!("-D {name}"), value.clone()));
    let arguments =
        (1..).zip(arguments).map(|(nth, argument)| (format!("the program's argument {nth}"), argument.clone()));
    let sources =
        (1..).zip(sources).map(|(nth, source)| (format!("the SHA-256 of source file {nth}"), source.sha256.clone()));
    Subject(given.chain(defines).chain(arguments).chain(sources).collect())
}
