//! A Gantt chart in characters. A cell shows the letter of the bar that takes most of it.

use super::{FAINT, PLAIN, STRONG, Text, count, padded, width};
use anstyle::{AnsiColor, Style};
use cellwright_engine::report::{Bar, Chart, Lanes};

const COLUMNS: usize = 64;
const MOST_LANES: usize = 32;
const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const COLOURS: [AnsiColor; 6] = [
    AnsiColor::Blue,
    AnsiColor::Yellow,
    AnsiColor::Green,
    AnsiColor::Magenta,
    AnsiColor::Cyan,
    AnsiColor::Red,
];

/// The letter of a part or a resource. Those past the alphabet share one.
fn letter(index: usize) -> (Style, String) {
    let letter = LETTERS.get(index).map_or('*', |&letter| letter.into());
    (COLOURS[index % COLOURS.len()].on_default(), letter.to_string())
}

pub fn chart(text: &mut Text, heading: &str, chart: &Chart, by: Lanes) {
    let Some(bottleneck) = chart.bottleneck else { return };
    let is_by_resource = by == Lanes::Resource;
    let key = |bar: &Bar| if is_by_resource { bar.part } else { bar.resource };
    let lanes = chart.lanes(by);
    let shown = &lanes[..lanes.len().min(MOST_LANES)];
    let name_columns = shown.iter().map(|lane| width(lane.name)).max().unwrap_or(0) + 2;
    text.heading(&format!("{heading}: time {}", chart.time));
    text.indented(2, |text| {
        text.styled(&[(PLAIN, &" ".repeat(name_columns)), (FAINT, &axis(chart))]);
        for lane in shown {
            let cells = cells(chart, lane.rows.iter().flatten().copied());
            let cells = cells.map(|bar| bar.map_or((FAINT, ".".to_owned()), |bar| letter(key(bar))));
            let mut line: Vec<_> =
                std::iter::once((PLAIN, padded(lane.name, name_columns))).chain(cells).collect();
            line.extend(
                is_by_resource
                    .then(|| (FAINT, format!(" {:>3}%", chart.percent_busy(&chart.resources[lane.index])))),
            );
            text.styled(&line.iter().map(|(style, piece)| (*style, piece.as_str())).collect::<Vec<_>>());
        }
        if shown.len() < lanes.len() {
            let more = count((lanes.len() - shown.len()) as u64, "more lane");
            text.line(format!("… and {more}; --schedule FILE.svg has all"));
        }
        text.blank();
        legend(text, chart, if is_by_resource { Lanes::Part } else { Lanes::Resource });
        let load = &chart.resources[bottleneck];
        let (critical, all) = (chart.critical_path.len(), count(chart.steps.len() as u64, "step"));
        let rest =
            format!(", busy {}% of the time. Critical path: {critical} of {all}.", chart.percent_busy(load));
        text.styled(&[(PLAIN, "Bottleneck: "), (STRONG, &load.name), (PLAIN, &rest)]);
    });
}

fn axis(chart: &Chart) -> String {
    let mut axis = String::new();
    for tick in chart.ticks(COLUMNS / 8) {
        let column = (chart.share(tick) * COLUMNS as f64) as usize;
        if axis.is_empty() || axis.len() < column {
            axis = format!("{axis:column$}{tick}");
        }
    }
    axis
}

fn cells<'a>(chart: &Chart, bars: impl Iterator<Item = &'a Bar>) -> impl Iterator<Item = Option<&'a Bar>> {
    // A sliver is a rounding error.
    let mut cells = [(1e-9, None); COLUMNS];
    for bar in bars {
        let [start, end] = [bar.start, bar.end].map(|time| chart.share(time) * COLUMNS as f64);
        for (column, cell) in cells.iter_mut().enumerate().take(end.ceil() as usize).skip(start as usize) {
            let share = end.min(column as f64 + 1.0) - start.max(column as f64);
            if share > cell.0 {
                *cell = (share, Some(bar));
            }
        }
    }
    cells.into_iter().map(|(_, bar)| bar)
}

fn legend(text: &mut Text, chart: &Chart, of: Lanes) {
    let lanes = chart.lanes(of);
    let named = lanes.iter().take_while(|lane| lane.index < LETTERS.len()).count();
    let others = (named < lanes.len()).then_some((LETTERS.len(), "the others"));
    let mut line = String::new();
    for (index, name) in lanes[..named].iter().map(|lane| (lane.index, lane.name)).chain(others) {
        if !line.is_empty() && width(&line) + width(name) > COLUMNS + 8 {
            text.line(std::mem::take(&mut line).trim_end());
        }
        line += &format!("{} {name}   ", letter(index).1);
    }
    text.line(line.trim_end());
}
