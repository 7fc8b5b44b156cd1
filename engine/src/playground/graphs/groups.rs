//! The whole arena, grouped by where the recipe stands.

use super::diagram::wrapped;
use super::naming::without_numbers;
use super::{Chart, ExploredArena, Graph, GraphEdge, Size};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

const CARD: Size = (184, 132);
/// Past this many links between groups, lines would hide more than they show, and the cards form a table.
const MOST_LINKS: usize = 150;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Groups {
    pub groups: Vec<Group>,
    /// Its nodes are the groups, and its edges the requests that lead from one to another.
    pub chart: Chart,
}

/// The states with one remainder of the recipe: those in which the facility works on the request that left
/// it, and those in which the customer chooses the next.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Group {
    /// The request by which it is first reached, in lines, with `_` where the customer has a choice.
    pub title: Vec<String>,
    /// Indices into `Graph::nodes`. The page gets them as packed numbers.
    #[serde(skip)]
    pub members: Vec<usize>,
    pub states: usize,
    pub won: usize,
    pub lost: usize,
    /// The id of its first state.
    pub first: u32,
}

impl Groups {
    pub(in crate::playground) fn of(arena: &ExploredArena, graph: &Graph, room: Size) -> Self {
        let (mut groups, mut by_position) = (Vec::<Group>::new(), FxHashMap::default());
        let mut group_of = Vec::with_capacity(graph.nodes.len());
        for (index, node) in graph.nodes.iter().enumerate() {
            let at = *by_position.entry(arena.recipe_position(node.id)).or_insert(groups.len());
            groups.extend((at == groups.len()).then(|| Group { first: node.id, ..Group::default() }));
            let group = &mut groups[at];
            group.members.push(index);
            group.states += 1;
            group.won += usize::from(node.won == Some(true));
            group.lost += usize::from(node.won == Some(false));
            group_of.push(at);
        }
        groups.iter_mut().take(1).for_each(|first| first.title.push("start".to_owned()));
        let (mut links, mut linked) = (Vec::new(), FxHashSet::default());
        for edge in &graph.edges {
            let (from, to) = (group_of[edge.from as usize], group_of[edge.to as usize]);
            if from != to && linked.insert((from, to)) {
                links.push((from, to, (0, 0)));
                if groups[to].title.is_empty() {
                    groups[to].title = title(arena, graph, edge);
                }
            }
        }
        let chart = match links.len() {
            0..=MOST_LINKS => Chart::new(&vec![CARD; groups.len()], &links, room),
            _ => Chart::table(groups.len(), CARD, room),
        };
        Self { groups, chart }
    }
}

fn title(arena: &ExploredArena, graph: &Graph, edge: &GraphEdge) -> Vec<String> {
    let (from, to) = (graph.nodes[edge.from as usize].id, graph.nodes[edge.to as usize].id);
    let first = edge.taken.as_ref().and_then(|taken| taken.step.clone());
    let position = arena.recipe_position(to);
    let alike = arena.moves(from).filter(|taken| arena.recipe_position(taken.to) == position);
    let mut requests = (first.into_iter().chain(alike.filter_map(|taken| taken.step)))
        .map(|tasks| tasks.iter().map(without_numbers).collect::<Vec<_>>());
    let (mut tasks, mut has_others) = (requests.next().unwrap_or_default(), false);
    for other in requests {
        if !tasks.iter().map(|task| &task.name).eq(other.iter().map(|task| &task.name)) {
            has_others = true;
            continue;
        }
        let args = tasks.iter_mut().flat_map(|task| &mut task.args);
        for (own, _) in args.zip(other.iter().flat_map(|task| &task.args)).filter(|(own, other)| own != other)
        {
            "_".clone_into(own);
        }
    }
    let lines = tasks.iter().flat_map(wrapped).map(|(_, line)| line);
    lines.chain(has_others.then(|| "or another task".to_owned())).collect()
}
