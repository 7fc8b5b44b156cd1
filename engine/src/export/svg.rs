//! A drawing as a self-contained SVG picture, running from top to bottom.
//!
//! Nodes take every other layer. An edge has a waypoint in each layer that it crosses, and the first
//! holds its label, so no edge or label runs over a node.

use super::drawing::{Drawing, Edge, Node, is_unprintable};
use super::layout::{Layers, layers_by_distance, layers_by_longest_path};
use crate::report::Player;

const CHARACTER: f32 = 7.3;
const LINE: f32 = 15.0;
const PADDING: f32 = 8.0;
const GAP: f32 = 18.0;
const ARROW: f32 = 9.0;
const NARROWEST: f32 = 56.0;
const MARGIN: f32 = 20.0;
pub(super) const INK: &str = "#1f2933";
pub(super) const FAINT_INK: &str = "#66727f";

/// A node, a label or a bare waypoint.
#[derive(Clone, Copy, Default)]
struct Slot {
    layer: usize,
    x: f32,
    width: f32,
    height: f32,
}

/// The vertical extent of a layer.
#[derive(Clone, Copy)]
struct Band {
    middle: f32,
    height: f32,
}

struct Geometry {
    /// The drawing's nodes come first.
    slots: Vec<Slot>,
    bands: Vec<Band>,
    /// For each edge, the slots that it passes, its ends included.
    routes: Vec<Vec<usize>>,
    width: f32,
    height: f32,
}

impl Drawing {
    pub(crate) fn to_svg(&self) -> String {
        let heading: Vec<String> = std::iter::once(&self.title).chain(&self.notes).cloned().collect();
        let heading_slot = slot(0, &heading);
        let geometry = Geometry::of(self, MARGIN + heading_slot.height + GAP);
        let width = geometry.width.max(heading_slot.width + 2.0 * MARGIN).ceil();
        let height = geometry.height.ceil();
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"12\" fill=\"{INK}\">\n\
             <title>{}</title>\n\
             <defs><marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerWidth=\"8\" \
             markerHeight=\"8\" markerUnits=\"userSpaceOnUse\" orient=\"auto\">\
             <path d=\"M0 0L8 4L0 8z\"/></marker></defs>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n",
            escaped(&self.title),
            text(&heading, MARGIN, MARGIN),
        );
        let routed = || self.edges.iter().zip(&geometry.routes);
        svg.extend(routed().map(|(edge, route)| geometry.edge(edge, route)));
        svg.extend(routed().map(|(edge, route)| geometry.label(edge, geometry.slots[route[1]])));
        svg.extend(self.nodes.iter().zip(&geometry.slots).map(|(node, &slot)| geometry.node(node, slot)));
        svg + "</svg>\n"
    }
}

/// The width of a text in a monospaced font, where East Asian scripts take two cells.
pub(super) fn cells(text: &str) -> usize {
    text.chars().map(|own| if matches!(own, '\u{1100}'..='\u{115f}' | '\u{2e80}'..) { 2 } else { 1 }).sum()
}

fn padded_width(lines: &[String]) -> f32 {
    let columns = lines.iter().map(|line| cells(line)).max().unwrap_or(0);
    columns as f32 * CHARACTER + 2.0 * PADDING
}

fn slot(layer: usize, lines: &[String]) -> Slot {
    if lines.is_empty() {
        return Slot { layer, ..Slot::default() };
    }
    let height = lines.len() as f32 * LINE + 2.0 * PADDING;
    Slot { layer, x: 0.0, width: padded_width(lines).max(NARROWEST), height }
}

impl Geometry {
    fn of(drawing: &Drawing, top: f32) -> Self {
        let ends: Vec<(usize, usize)> = drawing.edges.iter().map(|edge| (edge.from, edge.to)).collect();
        let layering = if drawing.flows { layers_by_longest_path } else { layers_by_distance };
        let layers = layering(drawing.nodes.len(), &ends);
        let mut slots: Vec<Slot> =
            drawing.nodes.iter().zip(layers).map(|(node, layer)| slot(2 * layer, &node.label)).collect();
        let routes: Vec<Vec<usize>> = drawing.edges.iter().map(|edge| route(edge, &mut slots)).collect();

        let links: Vec<(usize, usize)> =
            routes.iter().flat_map(|route| route.windows(2).map(|pair| (pair[0], pair[1]))).collect();
        let layers = Layers::new(&slots.iter().map(|slot| slot.layer).collect::<Vec<_>>(), &links);
        let middles = layers.positions(&slots.iter().map(|slot| slot.width + GAP).collect::<Vec<_>>());
        let left = slots.iter().zip(&middles).map(|(slot, x)| x - slot.width / 2.0).fold(f32::MAX, f32::min);
        slots.iter_mut().zip(middles).for_each(|(slot, x)| slot.x = x - left + MARGIN);

        // Edges that run far sideways need more room between layers to be told apart.
        let mut room = vec![GAP; layers.rows.len()];
        for (one, other) in links.iter().map(|&(one, other)| (slots[one], slots[other])) {
            let room = &mut room[one.layer.min(other.layer)];
            *room = room.max((GAP + (one.x - other.x).abs() / 12.0).min(10.0 * GAP));
        }
        let (mut bands, mut bottom) = (Vec::new(), top);
        for (row, room) in layers.rows.iter().zip(room) {
            let tallest = row.iter().map(|&index| slots[index].height).fold(0.0, f32::max);
            // Edges run straight within a band, which gives an arrowhead its direction.
            let has_nodes = row.iter().any(|&index| index < drawing.nodes.len());
            let height = tallest + if has_nodes { 2.0 * ARROW } else { 0.0 };
            bands.push(Band { middle: bottom + height / 2.0, height });
            bottom += height + room;
        }
        let right = slots.iter().map(|slot| slot.x + slot.width / 2.0).fold(0.0, f32::max);
        Self { slots, bands, routes, width: right + MARGIN, height: bottom + MARGIN }
    }

    fn edge(&self, edge: &Edge, route: &[usize]) -> String {
        let mut path = String::new();
        for (index, pair) in route.windows(2).enumerate() {
            let (from, to) = (self.slots[pair[0]], self.slots[pair[1]]);
            let (leaves, enters) = (self.bands[from.layer], self.bands[to.layer]);
            let direction = if from.layer < to.layer { 0.5 } else { -0.5 };
            // Edges that run upwards keep to the right, so that they do not hide those that run down.
            let port = |slot: Slot| slot.x + if direction < 0.0 { (slot.width / 4.0).min(GAP) } else { 0.0 };
            let (start_x, end_x) = (port(from), port(to));
            let (start_y, end_y) =
                (leaves.middle + direction * leaves.height, enters.middle - direction * enters.height);
            let bend = (start_y + end_y) / 2.0;
            let command = if index == 0 { 'M' } else { 'L' };
            path += &format!(
                "{command}{start_x:.0} {:.0}V{start_y:.0}C{start_x:.0} {bend:.0} {end_x:.0} {bend:.0} \
                 {end_x:.0} {end_y:.0}L{end_x:.0} {:.0}",
                leaves.middle + direction * from.height,
                enters.middle - direction * to.height,
            );
        }
        let (stroke, width) = if edge.is_bold { (INK, 2.5) } else { (FAINT_INK, 1.0) };
        format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{stroke}\" stroke-width=\"{width}\" marker-end=\"url(#arrow)\"/>\n"
        )
    }

    fn label(&self, edge: &Edge, slot: Slot) -> String {
        if edge.label.is_empty() {
            return String::new();
        }
        let outline = self.outline(slot, 0.0, "fill=\"white\" stroke=\"#d5dbe1\"");
        format!("<g>{outline}{}</g>\n", self.centred(&edge.label, slot))
    }

    fn node(&self, node: &Node, slot: Slot) -> String {
        let radius = if node.turn == Player::Recipe { 14 } else { 0 };
        let dashes = if node.has_more { " stroke-dasharray=\"5 3\"" } else { "" };
        let style = format!("rx=\"{radius}\" fill=\"{}\" stroke=\"{INK}\"{dashes}", node.fill());
        let mut group = String::from("<g>");
        if !node.tooltip.is_empty() {
            group += &format!("<title>{}</title>", escaped(&node.tooltip));
        }
        group += &self.outline(slot, 0.0, &style);
        if node.is_final {
            group += &self.outline(slot, 3.0, &style);
        }
        group + &self.centred(&node.label, slot) + "</g>\n"
    }

    fn centred(&self, lines: &[String], slot: Slot) -> String {
        text(lines, slot.x - padded_width(lines) / 2.0, self.corner(slot).1)
    }

    fn corner(&self, slot: Slot) -> (f32, f32) {
        (slot.x - slot.width / 2.0, self.bands[slot.layer].middle - slot.height / 2.0)
    }

    fn outline(&self, slot: Slot, inset: f32, style: &str) -> String {
        let (left, top) = self.corner(slot);
        let (x, y, width, height) =
            (left + inset, top + inset, slot.width - 2.0 * inset, slot.height - 2.0 * inset);
        format!("<rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" {style}/>")
    }
}

/// Adds an edge's waypoints to the slots. An edge within one layer dips into the layer below.
fn route(edge: &Edge, slots: &mut Vec<Slot>) -> Vec<usize> {
    let (from, to) = (slots[edge.from].layer, slots[edge.to].layer);
    let crossed: Vec<usize> = match from.cmp(&to) {
        std::cmp::Ordering::Less => (from + 1..to).collect(),
        std::cmp::Ordering::Equal => vec![from + 1],
        std::cmp::Ordering::Greater => (to + 1..from).rev().collect(),
    };
    let mut route = vec![edge.from];
    for (index, layer) in crossed.into_iter().enumerate() {
        route.push(slots.len());
        slots.push(slot(layer, if index == 0 { &edge.label } else { &[] }));
    }
    route.push(edge.to);
    route
}

fn text(lines: &[String], left: f32, top: f32) -> String {
    let line = |(index, line): (usize, &String)| {
        let (x, y) = (left + PADDING, top + PADDING + (index as f32 + 0.75) * LINE);
        format!("<text x=\"{x:.0}\" y=\"{y:.0}\" xml:space=\"preserve\">{}</text>", escaped(line))
    };
    lines.iter().enumerate().map(line).collect()
}

pub(super) fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\n' => escaped.push('\n'),
            _ if is_unprintable(character) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
