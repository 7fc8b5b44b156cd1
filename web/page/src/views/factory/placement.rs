//! Where the stations stand: on a grid, with those that are linked close together.
//! It depends on the model and the grid's width only, so stations never move during a play.

/// Past this many stations or links, the first arrangement is kept, to keep the main thread free.
const MOST_TO_IMPROVE: usize = 24;
const MOST_LINKS_TO_IMPROVE: usize = 80;
const PASSES: usize = 6;
/// A link that runs behind a third station looks like two links.
const HIDDEN_LINK_COST: usize = 6;

/// A column and a row.
pub type Cell = (usize, usize);

/// How many columns suit this many stations, where `room` columns fit.
pub fn columns_for(stations: usize, room: usize) -> usize {
    let wanted = match stations {
        0..=3 => stations,
        4 => 2,
        _ => (2 * stations).isqrt(),
    };
    let rows = stations.div_ceil(wanted.min(room).max(1)).max(1);
    stations.div_ceil(rows).max(1)
}

pub fn place(stations: usize, links: &[(usize, usize)], columns: usize) -> Vec<Cell> {
    // Rows run to and fro, so that a line of machines stays unbroken.
    let cell = |index: usize| {
        let (row, along) = (index / columns, index % columns);
        (if row % 2 == 0 { along } else { columns - 1 - along }, row)
    };
    let mut cells = vec![(0, 0); stations];
    for (index, station) in along_links(stations, links).into_iter().enumerate() {
        cells[station] = cell(index);
    }
    if stations <= MOST_TO_IMPROVE && links.len() <= MOST_LINKS_TO_IMPROVE {
        cells.extend((stations..stations.next_multiple_of(columns)).map(cell));
        improve(&mut cells, links);
        cells.truncate(stations);
    }
    cells
}

/// The stations in depth-first order.
fn along_links(stations: usize, links: &[(usize, usize)]) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); stations];
    for &(a, b) in links {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let (mut order, mut seen) = (Vec::new(), vec![false; stations]);
    let mut stack: Vec<usize> = (0..stations).rev().collect();
    stack.extend((0..stations).find(|&station| neighbours[station].len() == 1));
    while let Some(station) = stack.pop() {
        if !std::mem::replace(&mut seen[station], true) {
            order.push(station);
            stack.extend(neighbours[station].iter().rev());
        }
    }
    order
}

/// Swaps cells for as long as that shortens the links.
fn improve(cells: &mut [Cell], links: &[(usize, usize)]) {
    let mut least = cost(cells, links);
    for _ in 0..PASSES {
        let before = least;
        for a in 0..cells.len() {
            for b in 0..a {
                cells.swap(a, b);
                match cost(cells, links) {
                    lower if lower < least => least = lower,
                    _ => cells.swap(a, b),
                }
            }
        }
        if least == before {
            break;
        }
    }
}

fn cost(cells: &[Cell], links: &[(usize, usize)]) -> usize {
    let link = |&(a, b): &(usize, usize)| {
        let (across, down) = (cells[a].0.abs_diff(cells[b].0), cells[a].1.abs_diff(cells[b].1));
        across * across + down * down + if across.max(down) > 1 { HIDDEN_LINK_COST } else { 0 }
    };
    links.iter().map(link).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_stays_unbroken_whatever_its_order_and_length() {
        for (stations, columns) in [(16, 4), (16, 2), (101, 5)] {
            let shuffled = |index: usize| (index * 7 + 3) % stations;
            let links: Vec<_> = (1..stations).map(|index| (shuffled(index - 1), shuffled(index))).collect();
            assert_eq!(cost(&place(stations, &links, columns), &links), links.len());
        }
    }

    #[test]
    fn a_hub_touches_all_its_spokes_and_no_two_share_a_cell() {
        let links = [(0, 1), (0, 2), (0, 3), (0, 4)];
        let mut cells = place(5, &links, columns_for(5, 4));
        assert!(cost(&cells, &links) < HIDDEN_LINK_COST + links.len());
        cells.sort_unstable();
        cells.dedup();
        assert_eq!(cells.len(), 5);
    }
}
