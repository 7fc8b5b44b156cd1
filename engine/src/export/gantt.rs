//! A schedule as a Gantt chart in SVG.

use super::svg::{FAINT_INK, INK, cells, escaped};
use crate::report::{Bar, Chart, ExactAmount, Lane, Lanes};

const MARGIN: f64 = 20.0;
const CHARACTER: f64 = 7.3;
/// Of the smaller type in bars.
const BAR_CHARACTER: f64 = 6.1;
const HEADING: f64 = 84.0;
const ROW: f64 = 30.0;
const BAR: f64 = 22.0;
const LINE: f64 = 20.0;
const LOAD_WIDTH: f64 = 130.0;
/// The time axis is widened to give the bars of the fullest row this much each, within these limits.
const WIDTH_PER_BAR: f64 = 14.0;
const NARROWEST: f64 = 960.0;
const WIDEST: f64 = 4000.0;
const TICK_GAP: f64 = 80.0;
const MOST_NAME_CELLS: usize = 32;
const MOST_IN_LEGEND: usize = 60;
const CRITICAL: &str = "#b3261e";
/// Light enough for dark type. Neighbours differ in hue, since parts that follow one another lie side by side.
const FILLS: [&str; 12] = [
    "#8ec1f0", "#f7bd7a", "#98d6a2", "#e3a8dc", "#f0e07a", "#84d8d6", "#f5a3a0", "#b9b1f2", "#c9dd85",
    "#d9bfa3", "#b8c7d4", "#f8cfe0",
];

struct Picture<'a> {
    chart: &'a Chart,
    by: Lanes,
    /// The extent of the time axis.
    left: f64,
    width: f64,
}

impl Chart {
    /// The schedule as a self-contained Gantt chart, with its bars coloured by part.
    pub fn to_svg(&self, by: Lanes) -> String {
        let lanes = self.lanes(by);
        let rows = || lanes.iter().flat_map(|lane| &lane.rows);
        let names = lanes.iter().map(|lane| cells(&shortened(lane.name))).max().unwrap_or(0);
        let fullest = rows().map(Vec::len).max().unwrap_or(0);
        let picture = Picture {
            chart: self,
            by,
            left: MARGIN + (names + 2) as f64 * CHARACTER,
            width: (fullest as f64 * WIDTH_PER_BAR).clamp(NARROWEST, WIDEST),
        };
        let bottom = HEADING + rows().count() as f64 * ROW;
        let mut body = picture.heading() + &picture.axis(bottom);
        let mut top = HEADING;
        for lane in &lanes {
            body += &picture.lane(lane, top);
            top += lane.rows.len() as f64 * ROW;
        }
        let (legend, last_line) = picture.legend(bottom + 1.4 * LINE);
        let right = if by == Lanes::Resource { LOAD_WIDTH } else { MARGIN };
        let (width, height) = ((picture.left + picture.width + right + MARGIN).ceil(), last_line + MARGIN);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"12\" fill=\"{INK}\">\n\
             <title>The schedule of {}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
             {body}{legend}</svg>\n",
            escaped(&self.recipe),
        )
    }
}

fn shortened(name: &str) -> String {
    match name.char_indices().nth(MOST_NAME_CELLS) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name.to_owned(),
    }
}

fn text(x: f64, y: f64, style: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>", escaped(words))
}

fn rect(x: f64, y: f64, width: f64, height: f64, fill: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" fill=\"{fill}\"/>")
}

fn fill(part: usize) -> &'static str {
    FILLS[part % FILLS.len()]
}

impl Picture<'_> {
    fn x(&self, time: ExactAmount) -> f64 {
        self.left + self.chart.share(time) * self.width
    }

    fn heading(&self) -> String {
        let chart = self.chart;
        let title = format!("{}: time {}", shortened(&chart.recipe), chart.time);
        let bottleneck = chart.bottleneck.map(|resource| &chart.resources[resource]).map(|load| {
            format!(
                "The bottleneck is {}, busy {}% of the time.",
                shortened(&load.name),
                chart.percent_busy(load)
            )
        });
        let goes_on = chart.goes_on.then(|| "The customer could go on.".to_owned());
        let notes = bottleneck.into_iter().chain(goes_on).collect::<Vec<_>>().join(" ");
        text(MARGIN, MARGIN + 12.0, "font-size=\"16\" font-weight=\"bold\"", &title)
            + &text(MARGIN, MARGIN + 12.0 + LINE, &format!("fill=\"{FAINT_INK}\""), &notes)
            + "\n"
    }

    fn axis(&self, bottom: f64) -> String {
        let style = format!("text-anchor=\"middle\" font-size=\"11\" fill=\"{FAINT_INK}\"");
        let tick = |time: ExactAmount| {
            rect(self.x(time) - 0.5, HEADING - 3.0, 1.0, bottom - HEADING + 3.0, "#e4e8ec")
                + &text(self.x(time), HEADING - 7.0, &style, &time.to_string())
                + "\n"
        };
        let gap = TICK_GAP.max((self.chart.time.to_string().len() + 4) as f64 * CHARACTER);
        self.chart.ticks((self.width / gap) as usize).into_iter().map(tick).collect()
    }

    fn lane(&self, lane: &Lane, top: f64) -> String {
        let is_bottleneck = self.by == Lanes::Resource && self.chart.bottleneck == Some(lane.index);
        let style = if is_bottleneck { "font-weight=\"bold\"" } else { "" };
        let baseline = top + ROW / 2.0 + 3.0;
        let mut svg = text(MARGIN, baseline, style, &shortened(lane.name));
        svg += &rect(
            MARGIN,
            top + lane.rows.len() as f64 * ROW - 0.5,
            self.left + self.width - MARGIN,
            0.5,
            "#d5dbe1",
        );
        if self.by == Lanes::Resource {
            let load = format!("{}%", self.chart.percent_busy(&self.chart.resources[lane.index]));
            let x = self.left + self.width + 6.0 * CHARACTER;
            svg += &text(x, baseline, &format!("text-anchor=\"end\" {style}"), &load);
            svg.extend(is_bottleneck.then(|| text(x + CHARACTER, baseline, style, "bottleneck")));
        }
        for (row, bars) in lane.rows.iter().enumerate() {
            svg.extend(bars.iter().map(|bar| self.bar(bar, top + row as f64 * ROW + 2.0)));
        }
        svg + "\n"
    }

    fn bar(&self, bar: &Bar, top: f64) -> String {
        let (x, length) = (self.x(bar.start), self.x(bar.end) - self.x(bar.start));
        // A gap tells neighbours apart, and a step that takes no time is still seen.
        let width = (length - 0.8).max(1.2);
        let action = bar.label.split('(').next().unwrap_or_default();
        let other = match self.by {
            Lanes::Resource => &self.chart.parts[bar.part],
            _ => &self.chart.resources[bar.resource].name,
        };
        let both = format!("{action} {other}");
        let number = other.rfind('#').map_or(action, |at| &other[at..]);
        let mut labels = [&both, other, action, number].into_iter();
        let label = labels.find(|label| cells(label) as f64 * BAR_CHARACTER + 3.0 <= width);
        let mut svg = format!("\n<g><title>{}</title>", escaped(&self.tooltip(bar)));
        svg += &rect(x, top, width, BAR, fill(bar.part));
        svg.extend(bar.is_critical.then(|| rect(x, top + BAR, length.max(width), 3.0, CRITICAL)));
        let style = "text-anchor=\"middle\" font-size=\"10\"";
        svg.extend(label.map(|label| text(x + width / 2.0, top + BAR / 2.0 + 3.5, style, label)));
        svg + "</g>"
    }

    fn tooltip(&self, bar: &Bar) -> String {
        let chart = self.chart;
        let (label, resource, task) =
            (&bar.label, &chart.resources[bar.resource].name, chart.tasks(bar.turn));
        let mut words = format!(
            "{label} on {resource}, for {task}\nStep {}, from {} to {}",
            bar.step + 1,
            bar.start,
            bar.end
        );
        // The others have ended no later.
        if let Some(wait) = chart.steps[bar.step].waits.first() {
            let earlier = chart.bars_of(wait.step).first().map(|bar| format!(", {}", bar.label));
            words += &format!(
                "\nWaited for step {}{}: {}",
                wait.step + 1,
                earlier.unwrap_or_default(),
                wait.reason
            );
        }
        words
    }

    /// The legend from this baseline on, and its last baseline.
    fn legend(&self, mut y: f64) -> (String, f64) {
        let parts = self.chart.parts.iter().enumerate().take(if self.by == Lanes::Resource {
            MOST_IN_LEGEND
        } else {
            0
        });
        let entries = parts.map(|(part, name)| (shortened(name), 12.0, fill(part)));
        let (mut svg, mut x) = (String::new(), self.left);
        for (name, height, colour) in
            std::iter::once(("critical path".to_owned(), 3.0, CRITICAL)).chain(entries)
        {
            let width = (cells(&name) + 5) as f64 * CHARACTER;
            if x + width > self.left + self.width {
                (x, y) = (self.left, y + LINE);
            }
            svg += &(rect(x, y - 4.0 - height / 2.0, 12.0, height, colour)
                + &text(x + 17.0, y, "", &name)
                + "\n");
            x += width;
        }
        (svg, y)
    }
}
