//! Where the stations stand: on a grid, along the flow of parts, with those that work together close by.
//! It depends on the floor and the grid's width only, so stations never move during a play.

use super::{Floor, StationId};

/// Past this many stations or pulls, the first arrangement is kept, to keep the page quick.
const MOST_TO_IMPROVE: usize = 24;
const MOST_PULLS_TO_IMPROVE: usize = 80;
const PASSES: usize = 6;
/// A link between cells that do not touch has to go round others.
const DETOUR_COST: usize = 3;

/// A column and a row.
pub type Cell = (usize, usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub columns: usize,
    /// Every station but the vehicles.
    pub cells: Vec<(StationId, Cell)>,
}

/// Two indices into the order, and a weight.
type Pull = (usize, usize, usize);

impl Floor {
    /// The stations on a grid of at most `room` columns.
    pub fn arrange(&self, room: usize) -> Grid {
        let mut rank = vec![0; self.stations.len()];
        self.order.iter().enumerate().for_each(|(at, &station)| rank[station] = at);
        let pulls: Vec<_> =
            self.pulls.iter().map(|&(one, other, pull)| (rank[one], rank[other], pull)).collect();
        let columns = columns_for(self.order.len(), room);
        Grid {
            columns,
            cells: self.order.iter().copied().zip(cells(self.order.len(), &pulls, columns)).collect(),
        }
    }
}

fn columns_for(stations: usize, room: usize) -> usize {
    let wanted = match stations {
        0..=3 => stations,
        4 => 2,
        _ => (2 * stations).isqrt(),
    };
    let rows = stations.div_ceil(wanted.min(room).max(1)).max(1);
    stations.div_ceil(rows).max(1)
}

fn cells(stations: usize, pulls: &[Pull], columns: usize) -> Vec<Cell> {
    // Rows run to and fro, so that a line of machines stays unbroken.
    let cell = |index: usize| {
        let (row, along) = (index / columns, index % columns);
        (if row % 2 == 0 { along } else { columns - 1 - along }, row)
    };
    let mut cells: Vec<_> = (0..stations.next_multiple_of(columns)).map(cell).collect();
    if stations <= MOST_TO_IMPROVE && pulls.len() <= MOST_PULLS_TO_IMPROVE {
        improve(&mut cells, pulls);
    }
    cells.truncate(stations);
    cells
}

/// Swaps cells for as long as that shortens the links.
fn improve(cells: &mut [Cell], pulls: &[Pull]) {
    let mut least = cost(cells, pulls);
    for _ in 0..PASSES {
        let before = least;
        for one in 0..cells.len() {
            for other in 0..one {
                cells.swap(one, other);
                match cost(cells, pulls) {
                    lower if lower < least => least = lower,
                    _ => cells.swap(one, other),
                }
            }
        }
        if least == before {
            break;
        }
    }
}

/// The links' squared lengths, and how far from the top left the flow begins.
fn cost(cells: &[Cell], pulls: &[Pull]) -> usize {
    let strain = |&(one, other, pull): &Pull| {
        let (across, down) = (cells[one].0.abs_diff(cells[other].0), cells[one].1.abs_diff(cells[other].1));
        pull * (across * across + down * down + if across.max(down) > 1 { DETOUR_COST } else { 0 })
    };
    pulls.iter().map(strain).sum::<usize>() + cells.first().map_or(0, |(column, row)| 2 * (column + row))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_stays_unbroken_whatever_its_length() {
        for (stations, columns) in [(16, 4), (16, 2), (101, 5)] {
            let pulls: Vec<_> = (1..stations).map(|index| (index - 1, index, 1)).collect();
            assert_eq!(cost(&cells(stations, &pulls, columns), &pulls), pulls.len());
        }
    }

    #[test]
    fn a_hub_touches_all_its_spokes_and_no_two_share_a_cell() {
        let mut cells = cells(5, &[(0, 1, 3), (0, 2, 3), (0, 3, 3), (0, 4, 3)], columns_for(5, 4));
        assert!(
            cells.iter().all(|cell| cell.0.abs_diff(cells[0].0) <= 1 && cell.1.abs_diff(cells[0].1) <= 1)
        );
        cells.sort_unstable();
        cells.dedup();
        assert_eq!(cells.len(), 5);
    }
}
