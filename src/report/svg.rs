//! A diagram in SVG.

use super::diagram::{Arrow, Card, Diagram, LINE_HEIGHT, Rectangle, Relation, Role, behind_tip, palette};
use super::schema::Violation;
use super::words::{in_markup, printable};

const FONTS: &str = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";
/// Of an arrowhead, for its length.
const HALF_WIDTH: f64 = 0.4;

/// A counterexample with a lane for each activity.
pub fn counterexample(violation: &Violation, full_trace: bool) -> String {
    let Diagram { width, height, lanes, cards, arrows } = Diagram::of(violation, full_trace);
    let whole = Rectangle { left: 0.0, top: 0.0, right: width, bottom: height };
    let mut elements = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width:.0}pt" height="{height:.0}pt" viewBox="0 0 {width:.1} {height:.1}" font-family="{FONTS}" text-anchor="middle">"#
        ),
        format!("<title>{}: {}</title>", violation.kind.name(), in_markup(&printable(&violation.message))),
        rectangle(whole, &format!(r#"fill="{}""#, palette::WHITE)),
    ];
    elements.extend(
        lanes.iter().map(|lane| rectangle(lane.area, &format!(r#"class="lane" fill="{}""#, palette::PALE_GREY))),
    );
    elements.extend(arrows.iter().map(arrow));
    elements.extend(cards.iter().map(card));
    elements.join("\n") + "\n</svg>\n"
}

fn rectangle(Rectangle { left, top, right, bottom }: Rectangle, look: &str) -> String {
    format!(r#"<rect x="{left:.1}" y="{top:.1}" width="{:.1}" height="{:.1}" {look}/>"#, right - left, bottom - top)
}

fn card(Card { role, area, lines, .. }: &Card) -> String {
    let (colour, border, fill) = role.colours();
    let outline = match role {
        Role::Start | Role::Barrier | Role::Hint => r#" rx="6""#,
        Role::Gap => r#" stroke-dasharray="5 2""#,
        Role::Fault | Role::Loop => r#" stroke-width="2""#,
        _ => "",
    };
    let look = format!(r#"fill="{}" stroke="{}"{outline}"#, fill.unwrap_or("none"), border.unwrap_or("none"));
    let (size, (x, middle)) = (role.font_size(), area.centre());
    let line = |(nth, line): (usize, &String)| {
        // The baseline lies about a third of the size below the middle of a line.
        let y = middle + (nth as f64 - (lines.len() - 1) as f64 / 2.0) * size * LINE_HEIGHT + size / 3.0;
        format!(r#"<text x="{x:.1}" y="{y:.1}">{}</text>"#, in_markup(line))
    };
    let text: String = lines.iter().enumerate().map(line).collect();
    format!(r#"<g class="card" font-size="{size}" fill="{colour}">{}{text}</g>"#, rectangle(*area, &look))
}

fn arrow(Arrow { relation, points, .. }: &Arrow) -> String {
    let list =
        |points: &[(f64, f64)]| points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ");
    let (mut line, last) = (points.clone(), points.len() - 1);
    let tips =
        [(*relation != Relation::Next).then_some((last, last - 1)), (*relation == Relation::Race).then_some((0, 1))];
    let mut heads = String::new();
    for (end, neighbour) in tips.into_iter().flatten() {
        let (tip, base) = (points[end], behind_tip(points[end], points[neighbour]));
        let (dx, dy) = ((tip.1 - base.1) * HALF_WIDTH, (base.0 - tip.0) * HALF_WIDTH);
        heads +=
            &format!(r#"<polygon points="{}"/>"#, list(&[tip, (base.0 + dx, base.1 + dy), (base.0 - dx, base.1 - dy)]));
        line[end] = base;
    }
    let (colour, width) = (relation.colour(), if matches!(relation, Relation::Race | Relation::Cycle) { 2 } else { 1 });
    format!(
        r#"<g class="arrow" fill="{colour}"><title>{}</title><polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"/>{heads}</g>"#,
        relation.name(),
        list(&line)
    )
}
