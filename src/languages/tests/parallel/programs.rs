//! Random programs like people's, each as text and as a plan for the oracle.
//!
//! Workers share a clock, a variable `n` that only blocks touch, and a variable `r` that anybody may
//! race on. Lines break at random, so statements share lines and blocks span several.

use super::Language;
use super::oracle::{Instruction, Plan};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

const VARIABLES: [&str; 2] = ["s.n", "s.r"];
const GUARDED: usize = 0;
const RACY: usize = 1;
const MOST_LINES: usize = 24;

/// With the line on which it starts.
type Block = Vec<(u32, Statement)>;

enum Statement {
    Work,
    Do(Vec<Instruction>),
    /// Its result may be stored in `r`.
    Call {
        function: usize,
        is_stored: bool,
    },
    IfVariable(usize, u8, Block),
    IfIndex(u8, Block),
    IfAnything(Block),
    /// For the indices 1 and 2.
    Loop(Block),
    Atomic(Option<(usize, u8)>, Block),
    Async(Option<u8>, Block),
    Finish(Block),
}

/// What is allowed at a place in the program.
#[derive(Clone, Copy, Default)]
struct Scope {
    depth: u32,
    loops: u32,
    is_atomic: bool,
    /// The activity holds the clock, and nothing around this place forbids using it.
    may_use_clock: bool,
}

struct Generator<'r> {
    language: Language,
    random: &'r mut ChaCha8Rng,
    text: String,
    /// Otherwise no activity touches a variable, so the order is the same in every execution.
    shares: bool,
    /// Each with whether an atomic block may call it.
    functions: Vec<(bool, Block)>,
}

pub(super) fn generate(language: Language, random: &mut ChaCha8Rng) -> (String, Plan) {
    loop {
        let shares = random.random_ratio(2, 3);
        let mut generator = Generator { language, random, text: String::new(), shares, functions: Vec::new() };
        let main = generator.program();
        if generator.line() as usize <= MOST_LINES {
            let mut plan = vec![Vec::new()];
            plan[0] = generator.unroll(&main, 1, &mut plan);
            return (generator.text, plan);
        }
    }
}

impl Generator<'_> {
    fn is_x10(&self) -> bool {
        self.language == Language::X10
    }

    fn pick<'t>(&self, [x10, clocks, phasers]: [&'t str; 3]) -> &'t str {
        match self.language {
            Language::X10 => x10,
            Language::Clocks => clocks,
            _ => phasers,
        }
    }

    fn line(&self) -> u32 {
        self.text.matches('\n').count() as u32 + 1
    }

    /// Gives the line that `words` are on.
    fn write(&mut self, words: &str) -> u32 {
        let line = self.line();
        self.text += words;
        self.text.push(if self.random.random_ratio(3, 5) { '\n' } else { ' ' });
        line
    }

    fn bound(&mut self) -> u8 {
        if self.language == Language::Phasers { self.random.random_range(0..4u8).saturating_sub(1) } else { 0 }
    }

    fn program(&mut self) -> Block {
        let (mut main, bound) = (Block::new(), self.bound());
        if self.is_x10() {
            self.text += "class S { var n:Long; var r:Long; }\n";
            (0..self.random.random_range(0..3)).for_each(|_| self.function());
            main.push((self.write("val s = new S(); val i0 = s.n + 1;"), Statement::Work));
        }
        let phaser = format!("finish (let x = newPhaser {bound} in (");
        self.write(self.pick(["clocked finish {", "finish (let x = makeClock in (", &phaser]));
        let scope = Scope { may_use_clock: true, ..Scope::default() };
        let mut body = vec![(0, Statement::Do(vec![Instruction::Register(bound)]))];
        if self.random.random_ratio(1, 3) {
            let inner = Scope { loops: 1, ..scope };
            self.write(&self.loop_head(1));
            body.push((0, Statement::Loop(vec![(0, self.spawn(inner, true))])));
            self.write(self.pick(["}", "());", "());"]));
        } else {
            (0..self.random.random_range(1..=2)).for_each(|_| body.push((0, self.spawn(scope, true))));
        }
        body.extend(self.block(scope, 0..=3));
        body.push((0, Statement::Do(vec![Instruction::Drop])));
        self.write(self.pick(["}", "drop x));", "drop x));"]));
        main.push((0, Statement::Finish(body)));
        main.extend(self.block(Scope { depth: 2, ..Scope::default() }, 0..=1));
        self.text += self.pick(["", "()", "()"]);
        self.text.truncate(self.text.trim_end().len());
        main
    }

    fn function(&mut self) {
        let is_atomic = self.random.random_ratio(2, 3);
        self.write(&format!("def f{}(s:S, i0:Long):Long {{", self.functions.len()));
        let mut body = self.block(Scope { depth: 1, loops: 0, is_atomic, may_use_clock: !is_atomic }, 1..=2);
        body.push((self.write("return 1; }"), Statement::Work));
        self.functions.push((is_atomic, body));
    }

    fn loop_head(&self, nth: u32) -> String {
        match self.is_x10() {
            true => format!("for (i{nth} in 1..2) {{"),
            false => format!("for (int i{nth} = 1; i{nth} < 3; i{nth}++) ("),
        }
    }

    fn spawn(&mut self, scope: Scope, is_clocked: bool) -> Statement {
        let bound = is_clocked.then(|| self.bound());
        let phaser = format!("async {{x:{}}} (", bound.unwrap_or(0));
        let heads =
            if is_clocked { ["clocked async {", "async x (", &phaser] } else { ["async {", "async (", "async {} ("] };
        self.write(self.pick(heads));
        let scope = Scope { depth: scope.depth + 1, may_use_clock: is_clocked, ..scope };
        let mut body = self.block(scope, 1..=if scope.depth == 1 { 4 } else { 2 });
        body.push((0, Statement::Do(vec![Instruction::Drop])));
        self.write(self.pick(if is_clocked { ["}", "drop x);", "drop x);"] } else { ["}", "());", "());"] }));
        Statement::Async(bound, body)
    }

    fn nested(&mut self, head: &str, scope: Scope) -> Block {
        self.write(head);
        let body = self.block(Scope { depth: scope.depth + 1, ..scope }, 1..=2);
        self.write(self.pick(["}", "());", "());"]));
        body
    }

    fn block(&mut self, scope: Scope, length: std::ops::RangeInclusive<u32>) -> Block {
        let mut block = Block::new();
        for _ in 0..self.random.random_range(length) {
            let line = self.line();
            if scope.may_use_clock && self.random.random_ratio(1, 3) {
                self.phase(scope, &mut block);
            } else {
                let statement = std::iter::repeat_with(|| self.statement(scope)).flatten().next().unwrap();
                block.push((line, statement));
            }
        }
        block
    }

    /// An advance, perhaps with work between its two halves.
    fn phase(&mut self, scope: Scope, block: &mut Block) {
        let is_x10 = self.is_x10();
        let step = |this: &mut Self, words: &str, instructions: &[Instruction], block: &mut Block| {
            let run = Instruction::Run(this.write(words));
            block.push((0, Statement::Do(is_x10.then_some(run).into_iter().chain(instructions.to_vec()).collect())));
        };
        if !is_x10 || self.random.random_bool(0.5) {
            let words = self.pick(["Clock.resumeAll();", "resume x;", "arrive x;"]);
            step(self, words, &[Instruction::Arrive], block);
            block.extend(self.block(Scope { depth: scope.depth + 1, may_use_clock: false, ..scope }, 0..=1));
        }
        if self.language == Language::Phasers && self.random.random_ratio(1, 3) {
            step(self, "skipAll;", &[Instruction::SkipPhase], block);
        } else {
            let words = self.pick(["Clock.advanceAll();", "next;", "awaitAll;"]);
            step(self, words, &[Instruction::Arrive, Instruction::Await], block);
        }
    }

    /// `None` if what was drawn does not fit here.
    fn statement(&mut self, scope: Scope) -> Option<Statement> {
        let (is_x10, line, value) = (self.is_x10(), self.line(), self.random.random_range(0..3u8));
        let (may_nest, may_share) = (scope.depth < 3, is_x10 && self.shares);
        let variable = if scope.is_atomic && self.random.random_ratio(4, 5) { GUARDED } else { RACY };
        let may_touch = may_share && (variable == GUARDED || self.random.random_ratio(1, 2));
        let (index, atomic) = (format!("i{}", scope.loops), Scope { is_atomic: true, may_use_clock: false, ..scope });
        Some(match self.random.random_range(0..16) {
            0 | 1 => {
                let declaration = format!("val t{} = {index};", self.text.len());
                self.write(self.pick([&declaration, "work();", "work();"]));
                Statement::Work
            }
            2 if may_touch => {
                self.write(&format!("{} = {value};", VARIABLES[variable]));
                Statement::Do(vec![Instruction::Run(line), Instruction::Set(variable, value)])
            }
            3 | 4 if may_share && scope.is_atomic => {
                self.write("s.n = (s.n + 1) % 3;");
                Statement::Do(vec![Instruction::Run(line), Instruction::Bump(GUARDED)])
            }
            drawn @ (5 | 6 | 13..) if !self.functions.is_empty() && (drawn < 13 || scope.is_atomic) => {
                let function = self.random.random_range(0..self.functions.len());
                (self.functions[function].0 == scope.is_atomic).then_some(())?;
                let is_stored = may_share && self.random.random_ratio(1, 4);
                self.write(&format!("{}f{function}(s, {index});", if is_stored { "s.r = " } else { "" }));
                Statement::Call { function, is_stored }
            }
            7 if may_nest && may_touch => Statement::IfVariable(
                variable,
                value,
                self.nested(&format!("if ({} == {value}) {{", VARIABLES[variable]), scope),
            ),
            7 if may_nest && !is_x10 && self.shares => {
                self.write("if (*) (");
                let body = self.block(Scope { depth: scope.depth + 1, ..scope }, 1..=2);
                self.write("()) else ();");
                Statement::IfAnything(body)
            }
            8 if may_nest && is_x10 => {
                Statement::IfIndex(value % 2 + 1, self.nested(&format!("if ({index} == {}) {{", value % 2 + 1), scope))
            }
            9 if may_nest && scope.loops < 2 => {
                let loops = scope.loops + 1;
                Statement::Loop(self.nested(&self.loop_head(loops), Scope { loops, ..scope }))
            }
            10..=12 if may_nest && is_x10 => Statement::Atomic(None, self.nested("atomic {", atomic)),
            13 if may_nest && may_share && !scope.is_atomic => {
                Statement::Atomic(Some((GUARDED, value)), self.nested(&format!("when (s.n != {value}) {{"), atomic))
            }

            14 if may_nest && !scope.is_atomic => {
                let is_clocked = scope.may_use_clock && !is_x10 && value == 0;
                self.spawn(scope, is_clocked)
            }
            15 if may_nest && !scope.is_atomic => Statement::Finish(
                self.nested(self.pick(["finish {", "finish (", "finish ("]), Scope { may_use_clock: false, ..scope }),
            ),
            _ => return None,
        })
    }

    /// The instructions of `block`. Those of the activities that it starts go into `plan`.
    fn unroll(&self, block: &Block, index: u8, plan: &mut Plan) -> Vec<Instruction> {
        let mut all = Vec::new();
        for (line, statement) in block {
            let (run, first_child) = (Instruction::Run(*line), plan.len());
            let mut unroll = |body: &Block, index: u8| self.unroll(body, index, plan);
            all.extend(match statement {
                Statement::Work => vec![run],
                Statement::Do(instructions) => instructions.clone(),
                Statement::Call { function, is_stored } => {
                    let store = if *is_stored { vec![run.clone(), Instruction::Set(RACY, 1)] } else { Vec::new() };
                    [vec![run], unroll(&self.functions[*function].1, index), store].concat()
                }
                Statement::IfVariable(variable, value, body) => {
                    let body = unroll(body, index);
                    [vec![run, Instruction::SkipUnless(*variable, *value, body.len())], body].concat()
                }
                Statement::IfIndex(value, body) if *value == index => [vec![run], unroll(body, index)].concat(),
                Statement::IfIndex(..) => vec![run],
                Statement::IfAnything(body) => {
                    let body = unroll(body, index);
                    [vec![Instruction::MaySkip(body.len())], body].concat()
                }
                Statement::Loop(body) => [unroll(body, 1), unroll(body, 2)].concat(),
                Statement::Atomic(guard, body) => {
                    [vec![run, Instruction::Enter(*guard)], unroll(body, index), vec![Instruction::Exit]].concat()
                }
                Statement::Async(bound, body) => {
                    let body = unroll(body, index);
                    plan.push(body);
                    vec![Instruction::Spawn(plan.len() - 1, *bound)]
                }
                Statement::Finish(body) => {
                    let body = unroll(body, index);
                    [body, vec![Instruction::Join(first_child..plan.len())]].concat()
                }
            });
        }
        all
    }
}
