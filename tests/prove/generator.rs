//! Random kernels. Each line is written twice: as it is, and in a sequential program that counts
//! the advances of each clock.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Line {
    pub parallel: String,
    /// Here `clock7` is the phase of the clock made on line 7.
    pub counting: String,
}

/// The first line is left for declarations. The parameters are N and T, and the rail is `a`.
pub fn kernel(seed: u64) -> Vec<Line> {
    let mut generator = Generator { random: ChaCha8Rng::seed_from_u64(seed), lines: Vec::new(), accesses: 0 };
    generator.same(String::new());
    generator.clocked_finish(&Scope::default(), |it, scope| {
        if it.random.random_bool(0.7) {
            it.repeat(scope, |it, scope| {
                it.spawn(scope, true, |it, scope| it.block(scope, 3));
                it.block(scope, 0);
            });
        } else {
            it.spawn(scope, true, |it, scope| it.block(scope, 3));
        }
        it.block(scope, 2);
    });
    generator.lines
}

#[derive(Clone, Default)]
struct Scope {
    indices: Vec<String>,
    /// The lines of the clocks that the activity holds.
    held: Vec<usize>,
    /// Whether a `clocked async` can be started and joined without a deadlock.
    may_register: bool,
}

struct Generator {
    random: ChaCha8Rng,
    lines: Vec<Line>,
    accesses: usize,
}

impl Generator {
    fn same(&mut self, text: String) {
        self.lines.push(Line { parallel: text.clone(), counting: text });
    }

    fn differing(&mut self, parallel: &str, counting: String) {
        self.lines.push(Line { parallel: parallel.into(), counting });
    }

    fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound)
    }

    fn variable(&mut self, scope: &Scope) -> String {
        let choice = self.below(2 * scope.indices.len() + 2);
        scope.indices.get(choice / 2).cloned().unwrap_or_else(|| ["N", "T"][choice % 2].into())
    }

    fn affine(&mut self, scope: &Scope) -> String {
        let (one, other, constant) = (self.variable(scope), self.variable(scope), self.below(3));
        match self.below(12) {
            0 => format!("({one} - {other})"),
            1 => format!("(2 * {one} - {constant})"),
            2 => format!("(({one} - {constant}) / 2)"),
            3 => format!("Math.min({one}, {other})"),
            4 => constant.to_string(),
            5..=7 => format!("({one} + {constant} - 1)"),
            _ => one,
        }
    }

    fn condition(&mut self, scope: &Scope) -> String {
        let (one, other) = (self.variable(scope), self.affine(scope));
        match self.below(7) {
            0 => format!("{one} % 2 == 0"),
            1 => format!("{one} == {other}"),
            2 => format!("{one} != {other}"),
            3 => format!("({one} < {other} || {})", self.condition(scope)),
            4 => format!("({one} <= {other} && {})", self.condition(scope)),
            _ => format!("{one} > {other}"),
        }
    }

    fn block(&mut self, scope: &Scope, depth: usize) {
        for _ in 0..if depth == 0 { self.below(2) } else { 2 + self.below(2) } {
            self.statement(scope, depth);
        }
    }

    fn statement(&mut self, scope: &Scope, depth: usize) {
        let inner = |it: &mut Generator, scope: &Scope| it.block(scope, depth - 1);
        match self.below(if depth == 0 { 6 } else { 15 }) {
            0..=2 => {
                self.differing("Clock.advanceAll();", scope.held.iter().map(|it| format!("clock{it}++; ")).collect())
            }
            3..=5 => self.access(scope),
            6..=9 => self.repeat(scope, inner),
            10 | 11 => {
                let condition = self.condition(scope);
                self.same(format!("if ({condition}) {{"));
                inner(self, scope);
                self.same("} else {".into());
                self.block(scope, 0);
                self.same("}".into());
            }
            12 => {
                let is_clocked = scope.may_register && self.random.random_bool(0.6);
                self.spawn(scope, is_clocked, inner);
            }
            13 => self.clocked_finish(scope, inner),
            _ => {
                self.differing("finish {", "{".into());
                let scope = Scope { may_register: false, ..scope.clone() };
                self.spawn(&scope, false, |it, scope| it.access(scope));
                inner(self, &scope);
                self.same("}".into());
            }
        }
    }

    /// Most are reads, or nearly every kernel would race.
    fn access(&mut self, scope: &Scope) {
        let owner = scope.indices.first().map_or("0", String::as_str);
        let subscript = if self.random.random_bool(0.6) { owner.into() } else { self.affine(scope) };
        self.accesses += 1;
        let text = match self.accesses == 1 || self.random.random_bool(0.1) {
            true => format!("a(100 + {subscript}) = 1;"),
            false => format!("{{ val seen = a({} + {subscript}); }}", 100 + self.below(2)),
        };
        self.differing(&text, String::new());
    }

    fn repeat(&mut self, scope: &Scope, body: impl FnOnce(&mut Generator, &Scope)) {
        let first = if self.random.random_bool(0.3) { self.affine(scope) } else { "0".into() };
        let (last, index) = (self.affine(scope), format!("i{}", self.lines.len()));
        if self.random.random_bool(0.15) {
            let head = format!(
                "for (var s{index}:Long = {first}; s{index} <= {last}; s{index} += 2) {{ val {index} = s{index};"
            );
            self.differing(&head, format!("{head} val s{index}_round = ({index} - {first}) / 2;"));
        } else {
            self.same(format!("for ({index} in {first}..{last}) {{"));
        }
        let mut scope = scope.clone();
        scope.indices.push(index);
        body(self, &scope);
        if self.random.random_bool(0.2) {
            let condition = self.condition(&scope);
            self.same(format!("if ({condition}) continue;"));
            self.statement(&scope, 0);
        }
        self.same("}".into());
    }

    fn spawn(&mut self, scope: &Scope, is_clocked: bool, body: impl FnOnce(&mut Generator, &Scope)) {
        let held = Vec::from_iter(scope.held.last().copied().filter(|_| is_clocked));
        let (clock, saved) = (held.first().map(|line| format!("clock{line}")), format!("saved{}", self.lines.len()));
        let save = clock.as_ref().map(|clock| format!("val {saved} = {clock};"));
        self.differing(
            if is_clocked { "clocked async {" } else { "async {" },
            format!("{{ {}", save.unwrap_or_default()),
        );
        body(self, &Scope { indices: scope.indices.clone(), held, may_register: is_clocked });
        self.differing("}", clock.map(|clock| format!("{clock} = {saved};")).unwrap_or_default() + "}");
    }

    fn clocked_finish(&mut self, scope: &Scope, body: impl FnOnce(&mut Generator, &Scope)) {
        let line = self.lines.len() + 1;
        self.differing("clocked finish {", format!("{{ var clock{line}:Long = 0;"));
        let held = [&scope.held[..], &[line]].concat();
        body(self, &Scope { indices: scope.indices.clone(), held, may_register: true });
        self.same("}".into());
    }
}
