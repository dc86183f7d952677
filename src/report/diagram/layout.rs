//! Places the cards and arrows of a diagram, row by row. A row holds one step, so arrows between
//! lanes never meet another step.

use super::cast::cast;
use super::{Arrow, CHARACTER_WIDTH, Card, Diagram, LINE_HEIGHT, Lane, Rectangle, Relation, Role};
use crate::model::Kind;
use crate::report::schema::{Link, Place, Violation};
use crate::report::story::{self, Row};
use crate::report::words::{PlaceNames, counted, wrapped};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

const CARD_COLUMNS: usize = 30;
const CARD_WIDTH: f64 = 196.0;
const LANE_WIDTH: f64 = 224.0;
const LANE_PITCH: f64 = 244.0;
const MARGIN: f64 = 16.0;
const ROW_GAP: f64 = 13.0;
/// How far right of its lane's centre an arrow to or from a barrier runs.
const PHASE_OFFSET: f64 = 60.0;
/// How far beside the cards of a lane such an arrow passes them.
const DETOUR: f64 = 7.0;

impl Diagram {
    pub fn of(violation: &Violation, full_trace: bool) -> Diagram {
        let cast = cast(violation, full_trace);
        let rows = story::fold(violation, story::most_steps(full_trace), |step| cast.contains(step.activity.as_str()));
        let width = 2.0 * MARGIN + LANE_WIDTH + (cast.len().max(2) - 1) as f64 * LANE_PITCH;
        let mut layout = Layout {
            violation,
            places: story::place_names(violation),
            last_card: vec![None; cast.len()],
            cast,
            diagram: Diagram { width, ..Diagram::default() },
            y: MARGIN,
            step_cards: HashMap::new(),
            barriers: HashMap::new(),
        };
        layout.title();
        let lanes_top = layout.y;
        layout.y += ROW_GAP;
        layout.first_activities();
        for row in rows {
            match row {
                Row::Step(index) => layout.step(index),
                Row::Gap(steps) => layout.gap(steps),
            }
        }
        layout.marks();
        let wait_cards = layout.waits();
        for lane in 0..layout.cast.len() {
            let (left, right) = around(lane_centre(lane), LANE_WIDTH);
            layout.diagram.lanes.push(Lane { area: Rectangle { left, top: lanes_top, right, bottom: layout.y } });
        }
        layout.wait_arrows(&wait_cards);
        for hint in &violation.hints {
            layout.y += ROW_GAP;
            layout.band(Role::Hint, &hint.advice);
        }
        Diagram { height: layout.y + MARGIN, ..layout.diagram }
    }
}

struct Layout<'a> {
    violation: &'a Violation,
    places: PlaceNames<'a>,
    cast: IndexSet<&'a str>,
    diagram: Diagram,
    /// The top of the next row.
    y: f64,
    /// The latest card of each lane.
    last_card: Vec<Option<usize>>,
    step_cards: HashMap<usize, usize>,
    barriers: HashMap<&'a str, Barrier>,
}

enum Barrier {
    /// The cards that have arrived.
    Closed(Vec<usize>),
    /// Its own card.
    Open(usize),
}

fn lane_centre(lane: usize) -> f64 {
    MARGIN + LANE_WIDTH / 2.0 + lane as f64 * LANE_PITCH
}

fn around(centre: f64, width: f64) -> (f64, f64) {
    (centre - width / 2.0, centre + width / 2.0)
}

/// The vertical edge of `area` that faces `x`.
fn side_towards(area: Rectangle, x: f64) -> f64 {
    if x < area.left { area.left } else { area.right }
}

impl<'a> Layout<'a> {
    fn card_text(&self, text: &str, place: Option<&Place>, rule: Option<&String>) -> Vec<String> {
        let footer: Vec<String> = place.map(|place| self.places.of(place)).into_iter().chain(rule.cloned()).collect();
        let mut lines = wrapped(text, CARD_COLUMNS, 5);
        if !footer.is_empty() {
            lines.extend(wrapped(&footer.join(", "), CARD_COLUMNS, 2));
        }
        lines
    }

    fn area(&self, card: usize) -> Rectangle {
        self.diagram.cards[card].area
    }

    fn card(&mut self, role: Role, lane: Option<usize>, (left, right): (f64, f64), lines: Vec<String>) -> usize {
        let height = lines.len() as f64 * role.font_size() * LINE_HEIGHT + 8.0;
        let area = Rectangle { left, top: self.y, right, bottom: self.y + height };
        self.diagram.cards.push(Card { role, lane, area, lines });
        self.diagram.cards.len() - 1
    }

    fn arrow(&mut self, relation: Relation, from: usize, to: usize, points: Vec<(f64, f64)>) {
        self.diagram.arrows.push(Arrow { relation, from, to, points });
    }

    /// Moves below the cards from `first` on.
    fn end_row(&mut self, first: usize) {
        let bottoms = self.diagram.cards[first..].iter().map(|card| card.area.bottom + ROW_GAP);
        self.y = bottoms.fold(self.y, f64::max);
    }

    fn centre_vertically(&mut self, card: usize, y: f64) {
        let area = &mut self.diagram.cards[card].area;
        (area.top, area.bottom) = around(y, area.bottom - area.top);
    }

    fn caption(&mut self, relation: Relation, text: &str, (x, y): (f64, f64)) {
        let role = Role::Caption(relation);
        let width = text.len() as f64 * role.font_size() * CHARACTER_WIDTH + 8.0;
        let card = self.card(role, None, around(x, width), vec![text.to_string()]);
        let area = &mut self.diagram.cards[card].area;
        (area.top, area.bottom) = around(y, role.font_size() * LINE_HEIGHT);
    }

    /// A row of one card across all lanes.
    fn band(&mut self, role: Role, text: &str) {
        self.wide_row(role, (MARGIN, self.diagram.width - MARGIN), text);
    }

    fn wide_row(&mut self, role: Role, (left, right): (f64, f64), text: &str) -> usize {
        let columns = ((right - left) / (role.font_size() * CHARACTER_WIDTH)) as usize - 2;
        let card = self.card(
            role,
            None,
            (left, right),
            wrapped(text, columns.min(120), if role == Role::Hint { 8 } else { 4 }),
        );
        self.end_row(card);
        card
    }

    /// The next card of an activity.
    fn lane_card(&mut self, role: Role, lane: usize, lines: Vec<String>) -> usize {
        let x = lane_centre(lane);
        let card = self.card(role, Some(lane), around(x, CARD_WIDTH), lines);
        if let Some(previous) = self.last_card[lane].replace(card) {
            self.arrow(Relation::Next, previous, card, vec![(x, self.area(previous).bottom), (x, self.y)]);
        }
        card
    }

    fn start(&mut self, lane: usize) -> usize {
        self.lane_card(Role::Start, lane, wrapped(self.cast[lane], CARD_COLUMNS, 2))
    }

    fn title(&mut self) {
        let Violation { kind, message, .. } = self.violation;
        self.band(Role::Title, &format!("{}{}: {message}", kind.name(), self.places.in_home()));
    }

    /// Starts the activities that no step spawns.
    fn first_activities(&mut self) {
        let spawned = story::spawn_steps(&self.violation.trace);
        let first = self.diagram.cards.len();
        for lane in 0..self.cast.len() {
            if !spawned.contains_key(self.cast[lane]) {
                self.start(lane);
            }
        }
        self.end_row(first);
    }

    fn gap(&mut self, steps: std::ops::Range<usize>) {
        let steps = &self.violation.trace[steps];
        self.band(Role::Gap, &format!("… {} …", story::gap_summary(steps)));
        let first = self.diagram.cards.len();
        for link in steps.iter().flat_map(|step| &step.links) {
            if let Some(lane) = link.spawned().and_then(|child| self.cast.get_index_of(child)) {
                self.start(lane);
            }
        }
        self.end_row(first);
    }

    fn step(&mut self, index: usize) {
        let violation = self.violation;
        let step = &violation.trace[index];
        let Some(lane) = self.cast.get_index_of(step.activity.as_str()) else { return };
        if violation.loop_start == Some(index) {
            self.band(Role::Loop, "from here the steps repeat for ever");
        }
        let passed = step.links.iter().filter_map(|link| if let Link::Passes(name) = link { Some(name) } else { None });
        let passed: Vec<(&String, usize)> = passed.map(|name| (name, self.pass_barrier(name, lane))).collect();

        let mark = violation.marks.iter().find(|mark| mark.step == Some(index));
        let (role, action, place) = match mark {
            Some(mark) => (Role::Fault, &mark.action, mark.place.as_ref().or(step.place.as_ref())),
            None => (Role::Step, &step.action, step.place.as_ref()),
        };
        let card =
            self.lane_card(role, lane, self.card_text(&format!("{}. {action}", index + 1), place, step.rule.as_ref()));
        self.step_cards.insert(index, card);

        for &(_, barrier) in &passed {
            let mut points = self.route_to_barrier(card, barrier);
            points.reverse();
            self.arrow(Relation::Phase, barrier, card, points);
        }
        for link in &step.links {
            match link {
                Link::Spawns(child) => self.spawn(card, child),
                Link::Joins(child) => self.join(child, card),
                Link::Arrives(name) if passed.iter().all(|(passed, _)| *passed != name) => self.arrive(card, name),
                Link::Arrives(_) | Link::Passes(_) => {}
            }
        }
        self.end_row(card);
    }

    fn spawn(&mut self, parent: usize, child: &str) {
        let Some(lane) = self.cast.get_index_of(child) else { return };
        let (from, start) = (self.area(parent), self.start(lane));
        let (x, y) = from.centre();
        self.centre_vertically(start, y);
        let points = vec![(side_towards(from, lane_centre(lane)), y), (side_towards(self.area(start), x), y)];
        self.arrow(Relation::Spawn, parent, start, points);
    }

    fn join(&mut self, child: &str, parent: usize) {
        let Some(last) = self.cast.get_index_of(child).and_then(|lane| self.last_card[lane]) else { return };
        let (from, to) = (self.area(last), self.area(parent));
        let (x, y) = (from.centre().0, to.centre().1);
        self.arrow(Relation::Join, last, parent, vec![(x, from.bottom), (x, y), (side_towards(to, x), y)]);
    }

    /// An arrival at a barrier that is already open begins the next barrier of that name.
    fn arrive(&mut self, card: usize, name: &'a str) {
        match self.barriers.get_mut(name) {
            Some(Barrier::Closed(arrivals)) => arrivals.push(card),
            _ => drop(self.barriers.insert(name, Barrier::Closed(vec![card]))),
        }
    }

    /// The barrier's card, which is drawn just before the first step that passes it, and reaches
    /// across the lanes that take part.
    fn pass_barrier(&mut self, name: &'a str, lane: usize) -> usize {
        let (left, right) = around(lane_centre(lane), LANE_WIDTH);
        let arrivals = match self.barriers.get_mut(name) {
            Some(Barrier::Open(card)) => {
                let area = &mut self.diagram.cards[*card].area;
                (area.left, area.right) = (area.left.min(left), area.right.max(right));
                return *card;
            }
            Some(Barrier::Closed(arrivals)) => std::mem::take(arrivals),
            None => Vec::new(),
        };
        let lanes = arrivals.iter().map(|&arrival| around(self.area(arrival).centre().0, LANE_WIDTH));
        let extent = lanes.fold((left, right), |(left, right), lane| (lane.0.min(left), lane.1.max(right)));
        let barrier = self.wide_row(Role::Barrier, extent, &format!("{name} is complete"));
        for arrival in arrivals {
            self.arrow(Relation::Phase, arrival, barrier, self.route_to_barrier(arrival, barrier));
        }
        self.barriers.insert(name, Barrier::Open(barrier));
        barrier
    }

    /// Straight up or down, or else round the cards in between, which must not seem to take part.
    fn route_to_barrier(&self, card: usize, barrier: usize) -> Vec<(f64, f64)> {
        let (from, to) = (self.area(card), self.area(barrier));
        let (from_y, to_y) = if card < barrier { (from.bottom, to.top) } else { (from.top, to.bottom) };
        let between = &self.diagram.cards[card.min(barrier) + 1..card.max(barrier)];
        if between.iter().any(|other| other.lane == self.diagram.cards[card].lane) {
            let (x, y) = (from.left - DETOUR, from.centre().1 + DETOUR);
            vec![(from.left, y), (x, y), (x, to_y)]
        } else {
            let x = from.centre().0 + PHASE_OFFSET;
            vec![(x, from_y), (x, to_y)]
        }
    }

    /// Adds the faults that lie beyond the trace, and connects the accesses of a race.
    fn marks(&mut self) {
        let violation = self.violation;
        let mut cards = Vec::new();
        for mark in &violation.marks {
            if let Some(&card) = mark.step.and_then(|index| self.step_cards.get(&index)) {
                cards.push(card);
            } else if let Some(lane) = self.cast.get_index_of(mark.activity.as_str()) {
                let lines = self.card_text(&mark.action, mark.place.as_ref(), violation.rule.as_ref());
                let card = self.lane_card(Role::Fault, lane, lines);
                self.end_row(card);
                cards.push(card);
            }
        }
        if let (Kind::DataRace, &[one, other]) = (violation.kind, &cards[..]) {
            self.race(one.min(other), one.max(other));
        }
    }

    /// Runs down the gutter beside the later access, where there is no card.
    fn race(&mut self, earlier: usize, later: usize) {
        let (from, to) = (self.area(earlier), self.area(later));
        let ((from_x, from_y), (to_x, to_y)) = (from.centre(), to.centre());
        let gutter = to_x + (LANE_PITCH / 2.0).copysign(from_x - to_x);
        let points = vec![
            (side_towards(from, gutter), from_y),
            (gutter, from_y),
            (gutter, to_y),
            (side_towards(to, gutter), to_y),
        ];
        self.arrow(Relation::Race, earlier, later, points);
        self.caption(Relation::Race, "race", (gutter, (from_y + to_y) / 2.0));
    }

    /// The last row: where each activity waits. Returns the card of each.
    fn waits(&mut self) -> HashMap<&'a str, usize> {
        let violation = self.violation;
        let first = self.diagram.cards.len();
        let cycle: HashSet<&String> = violation.cycle.iter().collect();
        let mut cards = HashMap::new();
        let mut not_shown = 0;
        for group in story::like_waiters(violation) {
            let mut alike = group.iter().filter(|wait| !self.cast.contains(wait.activity.as_str())).count() as u64;
            for wait in group {
                let Some(lane) = self.cast.get_index_of(wait.activity.as_str()) else { continue };
                let mut lines = wrapped(&wait.activity, CARD_COLUMNS, 2);
                lines.extend(self.card_text(&wait.reason, wait.place.as_ref(), None));
                if alike > 0 {
                    lines.push(format!("(like {})", counted(std::mem::take(&mut alike), "other")));
                }
                let at_fault = cycle.contains(&wait.activity) || (cycle.is_empty() && wait.blockers.is_empty());
                let card = self.lane_card(if at_fault { Role::Fault } else { Role::Wait }, lane, lines);
                cards.insert(wait.activity.as_str(), card);
            }
            not_shown += alike;
        }
        self.end_row(first);
        if not_shown > 0 {
            self.band(Role::Gap, &format!("also waiting: {}", counted(not_shown, "other activity")));
        }
        cards
    }

    /// Below the lanes, each arrow at a depth of its own: those of the cycle, then one set for each
    /// other waiter.
    fn wait_arrows(&mut self, cards: &HashMap<&str, usize>) {
        const MAX_BLOCKERS: usize = 12;
        let Violation { cycle, waits, .. } = self.violation;
        let next_on_cycle: HashMap<&String, &String> = cycle.iter().zip(cycle.iter().cycle().skip(1)).collect();
        let mut waits: Vec<_> =
            waits.iter().filter_map(|wait| Some((wait, *cards.get(wait.activity.as_str())?))).collect();
        waits.sort_by_key(|(wait, _)| !next_on_cycle.contains_key(&wait.activity));
        // The arrows that already leave or enter each card; a later one keeps beside them.
        let mut ports: HashMap<usize, f64> = HashMap::new();
        let mut port = |card: usize, area: Rectangle| {
            let used = ports.entry(card).and_modify(|used| *used += 1.0).or_default();
            (area.centre().0 - 30.0 + (*used % 8.0) * 16.0, area.bottom)
        };
        for (wait, from) in waits {
            let (relation, blockers) = match next_on_cycle.get(&wait.activity) {
                Some(&next) => (Relation::Cycle, std::slice::from_ref(next)),
                None => (Relation::WaitsFor, &wait.blockers[..]),
            };
            let lanes = blockers.iter().filter_map(|blocker| self.cast.get_index_of(blocker.as_str()));
            let targets: Vec<usize> = lanes.filter_map(|lane| self.last_card[lane]).take(MAX_BLOCKERS).collect();
            let Some(&first_target) = targets.first() else { continue };
            self.y += 18.0;
            let (y, start) = (self.y, port(from, self.area(from)));
            for to in targets {
                let end = port(to, self.area(to));
                self.arrow(relation, from, to, vec![start, (start.0, y), (end.0, y), end]);
            }
            let towards = self.area(first_target).centre().0 - self.area(from).centre().0;
            self.caption(
                relation,
                relation.name(),
                (self.area(from).centre().0 + (LANE_PITCH / 2.0).copysign(towards), y),
            );
        }
    }
}
