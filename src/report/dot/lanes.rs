//! A diagram in DOT. The file selects Graphviz's `nop2` layout, which keeps the given positions.

use super::{FONT, attributes, digraph, edge, node};
use crate::report::diagram::{Arrow, Card, Diagram, Rectangle, Relation, Role, behind_tip, palette};
use graphviz_rust::dot_structures::{GraphAttributes, Id, Stmt, Subgraph};

const POINTS_PER_INCH: f64 = 72.0;

pub fn draw(diagram: &Diagram) -> String {
    let page = Page { height: diagram.height };
    let whole = page.bounds(Rectangle { left: 0.0, top: 0.0, right: diagram.width, bottom: diagram.height });
    let mut statements: Vec<Stmt> = vec![
        GraphAttributes::Graph(attributes(&[("layout", "nop2"), ("bb", &whole), ("outputorder", "edgesfirst")])).into(),
        GraphAttributes::Node(attributes(&[
            ("shape", "box"),
            ("fixedsize", "shape"),
            ("margin", "0"),
            ("fontname", FONT),
        ]))
        .into(),
        GraphAttributes::Edge(attributes(&[("arrowsize", "0.7")])).into(),
    ];
    let lane_style =
        |area| attributes(&[("bb", &page.bounds(area)), ("style", "filled"), ("color", palette::PALE_GREY)]);
    let mut lanes: Vec<Vec<Stmt>> =
        diagram.lanes.iter().map(|lane| vec![GraphAttributes::Graph(lane_style(lane.area)).into()]).collect();
    let mut across = Vec::new();
    for (index, card) in diagram.cards.iter().enumerate() {
        card.lane.map_or(&mut across, |lane| &mut lanes[lane]).push(page.card(index, card));
    }
    let cluster = |(index, stmts)| Stmt::from(Subgraph { id: Id::Plain(format!("cluster_{index}")), stmts });
    statements.extend(lanes.into_iter().enumerate().map(cluster));
    statements.extend(across);
    statements.extend(diagram.arrows.iter().map(|arrow| page.arrow(arrow)));
    digraph("counterexample", statements)
}

/// Graphviz measures from the bottom.
struct Page {
    height: f64,
}

impl Page {
    fn point(&self, (x, y): (f64, f64)) -> String {
        format!("{x:.1},{:.1}", self.height - y)
    }

    fn bounds(&self, area: Rectangle) -> String {
        format!("{},{}", self.point((area.left, area.bottom)), self.point((area.right, area.top)))
    }

    fn card(&self, index: usize, Card { role, area, lines, .. }: &Card) -> Stmt {
        let inches = |points: f64| format!("{:.3}", points / POINTS_PER_INCH);
        let (text, border, fill) = role.colours();
        let style = match role {
            Role::Start | Role::Barrier | Role::Hint => "filled,rounded",
            Role::Gap => "filled,dashed",
            Role::Fault | Role::Loop => "filled,bold",
            _ => "filled",
        };
        node(
            index,
            &[
                ("label", &lines.join("\n")),
                ("pos", &self.point(area.centre())),
                ("width", &inches(area.right - area.left)),
                ("height", &inches(area.bottom - area.top)),
                ("style", style),
                ("fontsize", &role.font_size().to_string()),
                ("fontcolor", text),
                ("color", border.unwrap_or("transparent")),
                ("fillcolor", fill.unwrap_or("transparent")),
            ],
        )
    }

    fn arrow(&self, Arrow { relation, from, to, points }: &Arrow) -> Stmt {
        let (direction, style) = match relation {
            Relation::Next => ("none", "solid"),
            Relation::Race => ("both", "bold"),
            Relation::Cycle => ("forward", "bold"),
            _ => ("forward", "solid"),
        };
        let mut points = points.clone();
        let mut route = Vec::new();
        if direction == "both" {
            route.push(format!("s,{}", self.point(points[0])));
            points[0] = behind_tip(points[0], points[1]);
        }
        if direction != "none" {
            let last = points.len() - 1;
            route.push(format!("e,{}", self.point(points[last])));
            points[last] = behind_tip(points[last], points[last - 1]);
        }
        // A route is a cubic spline, of which a straight piece has its ends as control points.
        route.push(self.point(points[0]));
        route.extend(points.windows(2).flat_map(|piece| [piece[0], piece[1], piece[1]]).map(|point| self.point(point)));
        let route = route.join(" ");
        let colour = relation.colour();
        edge(
            *from,
            *to,
            &[("tooltip", relation.name()), ("color", colour), ("dir", direction), ("style", style), ("pos", &route)],
        )
    }
}
