//! Lays out a graph whose edges have labels, so that nothing overlaps.
//!
//! It is a layered drawing after Sugiyama, with each label as a node in a layer of its own. It runs left to
//! right and breaks into bands as text does into lines, or on a tall canvas runs downwards. An edge that
//! would lead back or far ahead ends in an *echo* of its target, and a band begins with echoes of the nodes
//! that ended the one before.

use crate::export::layout::{Layers, layers_by_longest_path};
use serde::{Deserialize, Serialize};
use std::fmt::Write;
use std::ops::Range;

/// A width and a height, in pixels.
pub type Size = (i32, i32);

const ECHO: Size = (32, 32);
const GAP_ALONG: i32 = 16;
const GAP_ACROSS: i32 = 16;
const GAP_BETWEEN_BANDS: i32 = 30;
/// An edge that passes more layers of nodes than this ends in an echo.
const MOST_LAYERS_PASSED: usize = 8;
/// A band ends only where it has at most this many nodes side by side.
const MOST_AT_BREAK: usize = 4;
/// In percent. The first at which the whole chart fits is taken, or else the last.
const SCALES: [i32; 3] = [100, 90, 80];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rect {
    /// Of its middle.
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Echo {
    pub node: usize,
    pub rect: Rect,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub size: Size,
    pub nodes: Vec<Rect>,
    pub echoes: Vec<Echo>,
    /// For each edge, its label, and its line with an arrowhead as SVG path data.
    pub labels: Vec<Rect>,
    pub wires: Vec<String>,
}

/// The indices of two nodes, and the size of the label between them.
type Arrow = (usize, usize, Size);

/// Nodes, labels, echoes and the points where an edge passes a layer, as if the chart ran left to right.
#[derive(Default)]
struct Items {
    nodes: usize,
    layers: Vec<usize>,
    sizes: Vec<Size>,
    /// For each edge, the items along it. The second is its label.
    routes: Vec<Vec<usize>>,
    /// An item, and the node that it is an echo of.
    echoes: Vec<(usize, usize)>,
    /// The items of each layer, and the middle of each item across its layer.
    rows: Vec<Vec<usize>>,
    across: Vec<i32>,
    /// For each layer, its thickness and the gap after it.
    pitches: Vec<(i32, i32)>,
}

impl Chart {
    pub(super) fn new(nodes: &[Size], arrows: &[Arrow], room: Size) -> Self {
        let runs_down = room.0 < room.1.max(560);
        let turn = |(width, height): Size| if runs_down { (height, width) } else { (width, height) };
        let nodes: Vec<_> = nodes.iter().copied().map(turn).collect();
        let arrows: Vec<_> = arrows.iter().map(|&(from, to, label)| (from, to, turn(label))).collect();
        let items = Items::new(&nodes, &arrows);
        if runs_down {
            return items.draw(&items.bands(i32::MAX), true);
        }
        let at_scale = |scale: i32| items.draw(&items.bands(room.0.saturating_mul(100) / scale), false);
        let fits = |(scale, chart): &(i32, Self)| {
            chart.size.0 * scale / 100 <= room.0 && chart.size.1 * scale / 100 <= room.1
        };
        let fitting = SCALES.into_iter().map(|scale| (scale, at_scale(scale))).find(fits);
        fitting.map_or_else(|| at_scale(SCALES[SCALES.len() - 1]), |(_, chart)| chart)
    }

    /// Nodes of one size in rows, with no edges, in the shape of the room.
    pub(super) fn table(nodes: usize, (width, height): Size, room: Size) -> Self {
        let pitch = (width + GAP_ACROSS, height + GAP_ACROSS);
        let shape =
            f64::from(room.0.max(1)) / f64::from(room.1.max(1)) * f64::from(pitch.1) / f64::from(pitch.0);
        let columns = ((nodes as f64 * shape).sqrt().ceil() as i32).max(1);
        let rect = |index: i32| {
            let (x, y) = (index % columns * pitch.0 + width / 2, index / columns * pitch.1 + height / 2);
            Rect { x, y, width, height }
        };
        let size = (columns * pitch.0, (nodes as i32 + columns - 1) / columns * pitch.1);
        Self { size, nodes: (0..nodes as i32).map(rect).collect(), ..Self::default() }
    }
}

impl Items {
    fn new(nodes: &[Size], arrows: &[Arrow]) -> Self {
        let ends: Vec<_> = arrows.iter().map(|&(from, to, _)| (from, to)).collect();
        let layers = layers_by_longest_path(nodes.len(), &ends).into_iter().map(|layer| 2 * layer).collect();
        let mut items = Self { nodes: nodes.len(), layers, sizes: nodes.to_vec(), ..Self::default() };
        arrows.iter().for_each(|&arrow| items.route(arrow));
        let legs: Vec<_> =
            items.routes.iter().flat_map(|own| own.windows(2)).map(|leg| (leg[0], leg[1])).collect();
        let ordered = Layers::new(&items.layers, &legs);
        let widths: Vec<_> = items.sizes.iter().map(|size| (size.1 + GAP_ACROSS) as f32).collect();
        items.across = ordered.positions(&widths).into_iter().map(|middle| middle.round() as i32).collect();
        items.rows = ordered.rows;
        let thickness = |row: &Vec<usize>| row.iter().map(|&item| items.sizes[item].0).max().unwrap_or(0);
        items.pitches = items.rows.iter().map(|row| (thickness(row), GAP_ALONG)).collect();
        // Steep lines need more room to be told apart.
        for (one, other) in legs {
            let gap = &mut items.pitches[items.layers[one]].1;
            *gap = (*gap).max(GAP_ALONG + ((items.across[one] - items.across[other]).abs() / 5).min(120));
        }
        items
    }

    fn add(&mut self, layer: usize, size: Size) -> usize {
        self.layers.push(layer);
        self.sizes.push(size);
        self.sizes.len() - 1
    }

    fn route(&mut self, (from, to, label): Arrow) {
        let (first, last) = (self.layers[from], self.layers[to]);
        let mut route = vec![from, self.add(first + 1, label)];
        if last > first && last - first <= 2 * (MOST_LAYERS_PASSED + 1) {
            route.extend((first + 2..last).map(|layer| self.add(layer, (0, 0))));
            route.push(to);
        } else {
            route.push(self.add(first + 2, ECHO));
            self.echoes.push((route[2], to));
        }
        self.routes.push(route);
    }

    /// Runs of layers that are no longer than `length` where that can be had. Each begins with the last
    /// layer of the one before.
    fn bands(&self, length: i32) -> Vec<Range<usize>> {
        let can_break = |layer: usize| {
            let row = &self.rows[layer];
            layer.is_multiple_of(2)
                && row.len() <= MOST_AT_BREAK
                && row.iter().all(|&own| self.sizes[own].0 > 0)
        };
        let (mut bands, mut start) = (Vec::new(), 0);
        let (mut layer, mut used, mut last_break) = (0, 0, None);
        while let Some(&(thickness, gap)) = self.pitches.get(layer) {
            used += if layer == start && start > 0 { ECHO.0 } else { thickness };
            if let Some(end) = last_break.filter(|_| used > length) {
                bands.push(start..end + 1);
                (start, layer, used, last_break) = (end, end, 0, None);
                continue;
            }
            last_break = Some(layer).filter(|_| layer > start && can_break(layer)).or(last_break);
            used += gap;
            layer += 1;
        }
        bands.push(start..self.rows.len());
        bands
    }

    fn draw(&self, bands: &[Range<usize>], runs_down: bool) -> Chart {
        let mut rects = vec![Rect::default(); self.sizes.len()];
        // Where a node's edges leave from, if that is its echo in the next band.
        let mut repeats = vec![None; self.nodes];
        let mut has_edges = vec![false; self.sizes.len()];
        self.routes.iter().for_each(|route| has_edges[route[0]] = true);
        let (mut width, mut top) = (0, 0);
        for band in bands {
            let is_repeat = |layer: usize| layer == band.start && layer > 0;
            let drawn = |layer: usize| {
                let has_edges = &has_edges;
                let row = self.rows[layer].iter().filter(move |&&item| !is_repeat(layer) || has_edges[item]);
                row.map(move |&item| (item, if is_repeat(layer) { ECHO } else { self.sizes[item] }))
            };
            let edges = |side: i32| {
                band.clone().flat_map(drawn).map(move |(own, size)| self.across[own] + side * size.1 / 2)
            };
            let (least, most) = (edges(-1).min().unwrap_or(0), edges(1).max().unwrap_or(0));
            let mut left = 0;
            for layer in band.clone() {
                let thickness = if is_repeat(layer) { ECHO.0 } else { self.pitches[layer].0 };
                for (item, (width, height)) in drawn(layer) {
                    let rect =
                        Rect { x: left + thickness / 2, y: top + self.across[item] - least, width, height };
                    if is_repeat(layer) { repeats[item] = Some(rect) } else { rects[item] = rect }
                }
                width = width.max(left + thickness);
                left += thickness + self.pitches[layer].1;
            }
            top += most - least + GAP_BETWEEN_BANDS;
        }
        let turn = |rect: Rect| match runs_down {
            true => Rect { x: rect.y, y: rect.x, width: rect.height, height: rect.width },
            false => rect,
        };
        let wire = |route: &Vec<usize>| {
            let start = repeats[route[0]].unwrap_or(rects[route[0]]);
            let stop = |&item: &usize| (rects[item], self.pitches[self.layers[item]].0);
            wire(start, &route[1..].iter().map(stop).collect::<Vec<_>>(), runs_down)
        };
        let ends = self.echoes.iter().map(|&(item, node)| (node, rects[item]));
        let starts = repeats.iter().enumerate().filter_map(|(node, rect)| Some((node, (*rect)?)));
        let height = top - GAP_BETWEEN_BANDS;
        Chart {
            size: if runs_down { (height, width) } else { (width, height) },
            nodes: rects[..self.nodes].iter().copied().map(turn).collect(),
            echoes: ends.chain(starts).map(|(node, rect)| Echo { node, rect: turn(rect) }).collect(),
            labels: self.routes.iter().map(|route| turn(rects[route[1]])).collect(),
            wires: self.routes.iter().map(wire).collect(),
        }
    }
}

/// Straight through each stop's layer, whose thickness comes with it, and curved only between the layers.
fn wire(start: Rect, stops: &[(Rect, i32)], runs_down: bool) -> String {
    let point = |x: i32, y: i32| if runs_down { format!("{y} {x}") } else { format!("{x} {y}") };
    let (mut x, mut y) = (start.x + start.width / 2, start.y);
    let mut path = format!("M{}", point(x, y));
    for (at, &(stop, thickness)) in stops.iter().enumerate() {
        let entry = stop.x - thickness / 2;
        let middle = (x + entry) / 2;
        let exit = if at + 1 == stops.len() { stop.x - stop.width / 2 } else { stop.x + thickness / 2 };
        let curve = [point(middle, y), point(middle, stop.y), point(entry, stop.y)].join(" ");
        _ = write!(path, "C{curve}L{}", point(exit, stop.y));
        (x, y) = (exit, stop.y);
    }
    path + &format!("M{}L{}L{}", point(x - 6, y - 4), point(x, y), point(x - 6, y + 4))
}
