//! A counterexample as a sequence diagram: a lane for each activity, and time running down.
//!
//! The diagram has its own coordinates, in points from the top left. A general graph layout would
//! neither keep the lanes straight nor finish on thousands of steps.

mod cast;
mod layout;

/// The width of a character of the monospaced font, and the height of a line, for each point of its size.
pub const CHARACTER_WIDTH: f64 = 0.61;
pub const LINE_HEIGHT: f64 = 1.25;

const ARROWHEAD: f64 = 7.0;

pub mod palette {
    pub const WHITE: &str = "#ffffff";
    pub const BLACK: &str = "#1f2328";
    pub const GREY: &str = "#6e7781";
    pub const LIGHT_GREY: &str = "#afb8c1";
    pub const PALE_GREY: &str = "#f3f5f7";
    pub const RED: &str = "#cf222e";
    pub const PALE_RED: &str = "#ffe3e0";
    pub const AMBER: &str = "#9a6700";
    pub const PALE_AMBER: &str = "#fff5c9";
    pub const BLUE: &str = "#0969da";
    pub const PALE_BLUE: &str = "#ddf0ff";
    pub const GREEN: &str = "#1a7f37";
    pub const PALE_GREEN: &str = "#dafbe1";
    pub const PURPLE: &str = "#8250df";
    pub const PALE_PURPLE: &str = "#f3e8ff";
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub width: f64,
    pub height: f64,
    pub lanes: Vec<Lane>,
    pub cards: Vec<Card>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rectangle {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rectangle {
    pub fn centre(&self) -> (f64, f64) {
        ((self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0)
    }
}

#[derive(Clone, Debug)]
pub struct Lane {
    pub area: Rectangle,
}

/// A box of text.
#[derive(Clone, Debug)]
pub struct Card {
    pub role: Role,
    pub lane: Option<usize>,
    pub area: Rectangle,
    /// Printable, and short enough for the box.
    pub lines: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Title,
    /// The name of an activity, where it starts.
    Start,
    Step,
    /// A step at fault, or a wait on the cycle.
    Fault,
    Wait,
    Barrier,
    /// Steps left out.
    Gap,
    /// The start of what repeats for ever.
    Loop,
    Hint,
    /// A word beside an arrow.
    Caption(Relation),
}

impl Role {
    pub fn font_size(self) -> f64 {
        if self == Role::Title { 13.0 } else { 10.0 }
    }

    /// Of the text, the border and the background.
    pub fn colours(self) -> (&'static str, Option<&'static str>, Option<&'static str>) {
        use palette::*;
        match self {
            Role::Title => (RED, None, None),
            Role::Start => (BLACK, Some(BLUE), Some(PALE_BLUE)),
            Role::Step => (BLACK, Some(LIGHT_GREY), Some(WHITE)),
            Role::Fault | Role::Loop => (BLACK, Some(RED), Some(PALE_RED)),
            Role::Wait => (BLACK, Some(AMBER), Some(PALE_AMBER)),
            Role::Barrier => (PURPLE, Some(PURPLE), Some(PALE_PURPLE)),
            Role::Hint => (BLACK, Some(GREEN), Some(PALE_GREEN)),
            Role::Gap => (GREY, Some(LIGHT_GREY), Some(WHITE)),
            Role::Caption(relation) => (relation.colour(), None, Some(WHITE)),
        }
    }
}

/// A line of straight pieces from one card to another.
#[derive(Clone, Debug)]
pub struct Arrow {
    pub relation: Relation,
    pub from: usize,
    pub to: usize,
    pub points: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The order of one activity's steps.
    Next,
    Spawn,
    Join,
    Phase,
    WaitsFor,
    /// Waits for, on the cycle.
    Cycle,
    /// Two accesses in no order.
    Race,
}

impl Relation {
    pub fn name(self) -> &'static str {
        match self {
            Relation::Next => "next",
            Relation::Spawn => "spawn",
            Relation::Join => "join",
            Relation::Phase => "phase",
            Relation::WaitsFor | Relation::Cycle => "waits for",
            Relation::Race => "race",
        }
    }

    pub fn colour(self) -> &'static str {
        match self {
            Relation::Next => palette::LIGHT_GREY,
            Relation::Spawn => palette::BLUE,
            Relation::Join => palette::GREEN,
            Relation::Phase => palette::PURPLE,
            Relation::WaitsFor => palette::AMBER,
            Relation::Cycle | Relation::Race => palette::RED,
        }
    }
}

/// Where a line from `origin` must end for its arrowhead to reach `tip`.
pub fn behind_tip(tip: (f64, f64), origin: (f64, f64)) -> (f64, f64) {
    let (dx, dy) = (origin.0 - tip.0, origin.1 - tip.1);
    let share = ARROWHEAD / dx.hypot(dy).max(ARROWHEAD);
    (tip.0 + dx * share, tip.1 + dy * share)
}
