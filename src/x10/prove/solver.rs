//! An SMT solver as a separate process, which is given the name of an SMT-LIB file.

use super::algebra::{Formula, Names, Poly, Variable};
use crate::search::{Limit, Monitor};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

const LOGIC: &str = "(set-option :produce-models true)\n(set-logic QF_NIA)\n";
const MAX_OUTPUT_BYTES: u64 = 16 << 20;

/// What ends the whole proof.
#[derive(Clone, Default)]
pub struct Limits {
    pub deadline: Option<Instant>,
    pub monitor: Arc<Monitor>,
}

impl Limits {
    pub fn reached(&self) -> Option<Limit> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if self.monitor.interrupt.load(Relaxed) { Some(Limit::Interrupt) } else { is_late.then_some(Limit::Time) }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Query {
    commands: String,
    /// How many values a satisfiable one is asked for.
    values: usize,
}

impl Query {
    /// Whether the formula has a solution with no negative parameter, and there the values of `wanted`.
    pub fn new(formula: &Formula, wanted: &[Variable], names: &Names) -> Query {
        let parameters = (0..names.parameters.len()).map(Variable::Parameter);
        let mut variables = formula.variables();
        variables.extend(parameters.clone().chain(wanted.iter().copied()));
        let range = parameters.map(|it| Formula::at_most(&Poly::default(), &it.into()));
        let assertions = match Formula::all(range.chain([formula.clone()])) {
            Formula::All(parts) => parts,
            whole => vec![whole],
        };
        let mut lines: Vec<String> =
            variables.iter().map(|&it| format!("(declare-const {} Int)", names.symbol(it))).collect();
        lines.extend(assertions.iter().map(|part| format!("(assert {})", names.smt(part))));
        lines.push("(check-sat)".into());
        if !wanted.is_empty() {
            lines.push(format!(
                "(get-value ({}))",
                wanted.iter().map(|&it| names.symbol(it)).collect::<Vec<_>>().join(" ")
            ));
        }
        Query { commands: lines.join("\n") + "\n", values: wanted.len() }
    }

    /// A complete SMT-LIB script.
    pub fn script(&self) -> String {
        format!("{LOGIC}{}", self.commands)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Unsatisfiable,
    Satisfiable(Vec<i64>),
    Unanswered(Silence),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Silence {
    /// The solver could not be started, for this reason.
    Missing(String),
    Unknown,
    TimedOut,
    /// What the solver said instead of an answer.
    Failed(String),
    Stopped(Limit),
}

pub struct Solver {
    /// A program, or a program and arguments with spaces between them.
    pub command: String,
    /// The time for one query.
    pub patience: Duration,
    pub limits: Limits,
}

impl Solver {
    /// Starting the solver takes longer than most queries, so one process answers as many as it can.
    pub fn ask(&self, queries: &[Query]) -> Vec<Answer> {
        let distinct: indexmap::IndexSet<&Query> = queries.iter().collect();
        let pending: Vec<&Query> = distinct.iter().copied().collect();
        let (mut answers, mut batch) = (Vec::new(), pending.len());
        while answers.len() < pending.len() {
            let rest = &pending[answers.len()..];
            let mut found = self.run(&rest[..batch.min(rest.len())]);
            if batch > 1 && matches!(found.last(), Some(Answer::Unanswered(Silence::Failed(_)))) {
                // Not every solver takes several queries in one file.
                found.pop();
                batch = 1;
            }
            answers.extend(found);
        }
        queries.iter().filter_map(|query| distinct.get_index_of(query)).map(|at| answers[at].clone()).collect()
    }

    /// The answers to the first few: at least one.
    fn run(&self, queries: &[&Query]) -> Vec<Answer> {
        let started = match self.limits.reached() {
            Some(limit) => Err(Silence::Stopped(limit)),
            None => Process::start(self, queries),
        };
        let process = match started {
            Ok(process) => process,
            Err(silence) => return vec![Answer::Unanswered(silence); queries.len()],
        };
        let (mut answers, mut is_refusal_due) = (Vec::new(), false);
        for query in queries {
            match process.answer(query, is_refusal_due) {
                Ok(answer) => {
                    is_refusal_due = query.values > 0 && !matches!(answer, Answer::Satisfiable(_));
                    answers.push(answer);
                }
                Err(silence) => {
                    answers.push(Answer::Unanswered(silence));
                    break;
                }
            }
        }
        answers
    }
}

struct Process<'s> {
    solver: &'s Solver,
    child: Child,
    responses: Receiver<String>,
    _script: tempfile::TempPath,
}

impl<'s> Process<'s> {
    fn start(solver: &'s Solver, queries: &[&Query]) -> Result<Process<'s>, Silence> {
        let script = script_file(queries).map_err(|it| Silence::Failed(format!("cannot write its input: {it}")))?;
        let is_one_word = Path::new(&solver.command).is_file();
        let mut words = solver.command.split(|c: char| !is_one_word && c == ' ').filter(|word| !word.is_empty());
        let mut command = Command::new(words.next().unwrap_or_default());
        command.args(words).arg(&script).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| Silence::Missing(error.to_string()))?;
        let output = BufReader::new(child.stdout.take().expect("standard output is a pipe").take(MAX_OUTPUT_BYTES));
        let (sender, responses) = mpsc::channel();
        std::thread::spawn(move || {
            let (mut response, mut depth) = (String::new(), 0);
            for line in output.lines().map_while(Result::ok) {
                depth += line.matches('(').count() as i64 - line.matches(')').count() as i64;
                response = response + line.trim() + " ";
                if depth <= 0 && !response.trim().is_empty() {
                    depth = 0;
                    if sender.send(std::mem::take(&mut response).trim().to_string()).is_err() {
                        break;
                    }
                }
            }
        });
        Ok(Process { solver, child, responses, _script: script })
    }

    fn response(&self, deadline: Instant) -> Result<String, Silence> {
        const ATTENTION: Duration = Duration::from_millis(50);
        loop {
            let received = self.responses.recv_timeout(ATTENTION.min(self.solver.patience));
            match (self.solver.limits.reached(), received) {
                (Some(limit), _) => return Err(Silence::Stopped(limit)),
                (_, Ok(response)) => return Ok(response),
                (_, Err(RecvTimeoutError::Disconnected)) => return Err(Silence::Failed("it gave no answer".into())),
                _ if Instant::now() >= deadline => return Err(Silence::TimedOut),
                _ => {}
            }
        }
    }

    /// `is_refusal_due` says that the previous query asked for values that did not exist.
    fn answer(&self, query: &Query, is_refusal_due: bool) -> Result<Answer, Silence> {
        let deadline = Instant::now() + self.solver.patience;
        let mut response = self.response(deadline)?;
        if is_refusal_due && response.starts_with('(') {
            response = self.response(deadline)?;
        }
        let unexpected =
            |text: &str| Silence::Failed(format!("it said `{}`", text.chars().take(200).collect::<String>()));
        match response.as_str() {
            "unsat" => Ok(Answer::Unsatisfiable),
            "unknown" => Ok(Answer::Unanswered(Silence::Unknown)),
            "timeout" => Err(Silence::TimedOut),
            "sat" if query.values == 0 => Ok(Answer::Satisfiable(Vec::new())),
            "sat" => {
                let model = self.response(deadline)?;
                let values = values(&model).filter(|values| values.len() == query.values);
                values.map(Answer::Satisfiable).ok_or_else(|| unexpected(&model))
            }
            other => Err(unexpected(other)),
        }
    }
}

impl Drop for Process<'_> {
    fn drop(&mut self) {
        // It may have ended by itself.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn script_file(queries: &[&Query]) -> io::Result<tempfile::TempPath> {
    let scoped = |query: &&Query| ["(push 1)\n", &query.commands, "(pop 1)\n"].concat();
    let script = match queries {
        [only] => only.script(),
        _ => LOGIC.to_string() + &queries.iter().map(scoped).collect::<String>(),
    };
    let mut file = tempfile::Builder::new().prefix("x10mc").suffix(".smt2").tempfile()?;
    file.write_all(script.as_bytes())?;
    Ok(file.into_temp_path())
}

/// The numbers in `((a 1) (b (- 2)))`.
fn values(model: &str) -> Option<Vec<i64>> {
    let mut words = model.split(['(', ')', ' ']).filter(|word| !word.is_empty());
    let mut values = Vec::new();
    while let Some(_name) = words.next() {
        values.push(match words.next()? {
            "-" => words.next()?.parse::<i64>().ok()?.checked_neg()?,
            number => number.parse().ok()?,
        });
    }
    Some(values)
}
