//! The way that parts take between the stations, and the order that this gives them.

use super::declarations::Declarations;
use super::places::{Journey, Survey};
use super::{Floor, Link, LinkKind, PlaceId, StationId};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

const MOST_LINKS: usize = 600;
/// How much closer a flow of parts draws two stations than a static or a helping hand does.
const FLOW_PULL: usize = 3;

type Pair = (StationId, StationId);

pub fn connect(floor: &mut Floor, declared: &Declarations, survey: &Survey) {
    let is_fixed = |station: &StationId| !floor.stations[*station].is_vehicle;
    let station = |place: PlaceId| Some(floor.places[place].station).filter(is_fixed);
    // A ride on a vehicle leads from the station before it to the one after.
    let stops = |journey: &Journey| journey.iter().copied().filter_map(station).collect::<Vec<_>>();
    let flows_in = |journeys: &[Journey]| -> Vec<Pair> {
        let legs = |stops: Vec<_>| stops.windows(2).map(|leg| (leg[0], leg[1])).collect::<Vec<_>>();
        journeys.iter().map(stops).flat_map(legs).collect()
    };
    let usual = survey.journeys.first().map_or(&[][..], Vec::as_slice);
    let written = survey.declared.iter().filter_map(|own| Some((station(own.from?)?, station(own.to?)?)));
    let settled: Vec<Pair> = flows_in(usual).into_iter().chain(written).collect();
    let statics = declared.links.iter().filter(|(one, other, _)| is_fixed(one) && is_fixed(other));

    let other_plays = survey.journeys.iter().skip(1).flat_map(|journeys| flows_in(journeys));
    let mut flows = BTreeMap::new();
    for flow in other_plays.chain(settled.iter().copied()).filter(|(from, to)| from != to) {
        *flows.entry(flow).or_insert(0) += 1;
    }
    let main = main_ways(&flows);

    let mut pulls = BTreeMap::new();
    for handling in survey.seen.first().into_iter().flatten().chain(&survey.declared) {
        let served = [handling.from, handling.to].into_iter().flatten().filter_map(station);
        pulls.extend(served.filter(|_| is_fixed(&handling.by)).map(|own| (unordered((handling.by, own)), 1)));
    }
    let helpers: Vec<Pair> = pulls.keys().copied().collect();
    pulls.extend(statics.clone().map(|&(one, other, _)| ((one, other), 1)));
    let drawn = settled.iter().copied().map(unordered).filter(|pair| main.contains(pair));
    pulls.extend(drawn.map(|pair| (pair, FLOW_PULL)));

    let related = statics.clone().map(|&(one, other, _)| (one, other)).chain(helpers);
    let ways = settled.iter().copied().chain(related.flat_map(|(one, other)| [(one, other), (other, one)]));
    let mut order = along(floor.stations.len(), usual.iter().flat_map(stops), ways);
    order.retain(is_fixed);

    let mut links = BTreeMap::new();
    for &(from, to) in flows.keys() {
        let kind = if flows.contains_key(&(to, from)) { LinkKind::BothWays } else { LinkKind::OneWay };
        let pair = unordered((from, to));
        links.entry(pair).or_insert(Link { from, to, kind, is_minor: !main.contains(&pair) });
    }
    for (from, to, name) in statics.cloned() {
        links.entry((from, to)).or_insert(Link { from, to, kind: LinkKind::Static(name), is_minor: false });
    }
    floor.links = links.into_values().take(MOST_LINKS).collect();
    floor.pulls = pulls.into_iter().filter(|((a, b), _)| a != b).map(|((a, b), pull)| (a, b, pull)).collect();
    floor.order = order;
}

/// All the ways that parts take, given how often they do. Where those are too many to follow, only each
/// station's busiest way in and its busiest way out.
fn main_ways(flows: &BTreeMap<Pair, usize>) -> BTreeSet<Pair> {
    let all: BTreeSet<Pair> = flows.keys().copied().map(unordered).collect();
    let stations: BTreeSet<StationId> = all.iter().flat_map(|&(one, other)| [one, other]).collect();
    if 2 * all.len() <= 3 * stations.len() {
        return all;
    }
    let mut by_traffic: Vec<_> = flows.iter().collect();
    by_traffic.sort_by_key(|&(_, count)| Reverse(count));
    let (mut left, mut entered) = (BTreeSet::new(), BTreeSet::new());
    let ways = by_traffic.into_iter().map(|(&way, _)| way);
    ways.filter(|&(from, to)| left.insert(from) | entered.insert(to)).map(unordered).collect()
}

fn unordered((one, other): Pair) -> Pair {
    (one.min(other), one.max(other))
}

/// The stations that parts visit, and then the rest, depth first along the ways from the last of those.
fn along(
    stations: usize,
    visits: impl Iterator<Item = StationId>,
    ways: impl Iterator<Item = Pair>,
) -> Vec<StationId> {
    let mut onward = vec![Vec::new(); stations];
    ways.filter(|(from, to)| from != to).for_each(|(from, to)| onward[from].push(to));
    let mut is_listed = vec![false; stations];
    let mut order: Vec<_> = visits.filter(|&own| !std::mem::replace(&mut is_listed[own], true)).collect();
    // With nothing else to go by, a line is best begun at one of its ends.
    let end = (0..stations).find(|&station| onward[station].len() == 1);
    let mut stack: Vec<_> = (0..stations).rev().chain(end).collect();
    stack.extend(order.iter().flat_map(|&station| onward[station].iter().rev()));
    while let Some(station) = stack.pop() {
        if !std::mem::replace(&mut is_listed[station], true) {
            order.push(station);
            stack.extend(onward[station].iter().rev());
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_parts_go_everywhere_only_the_busiest_ways_are_main() {
        let ring = |stations: usize| {
            let pairs = (0..stations).flat_map(|from| (0..stations).map(move |to| (from, to)));
            let count = |(from, to): Pair| ((from, to), if to == (from + 1) % stations { 9 } else { 1 });
            main_ways(&pairs.filter(|(from, to)| from != to).map(count).collect())
        };
        assert_eq!(ring(4).len(), 6);
        assert_eq!(ring(5), [(0, 1), (1, 2), (2, 3), (3, 4), (0, 4)].into());
    }

    #[test]
    fn a_line_that_no_part_has_travelled_is_followed_from_an_end() {
        let line = [3, 0, 4, 1, 2];
        let ways = line.windows(2).flat_map(|leg| [(leg[0], leg[1]), (leg[1], leg[0])]);
        assert_eq!(along(5, std::iter::empty(), ways.clone()), [2, 1, 4, 0, 3]);
        assert_eq!(along(5, [3, 0].into_iter(), ways), line);
    }
}
