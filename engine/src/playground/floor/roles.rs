//! What each fluent means for the picture.
//!
//! Sorts alone cannot tell `at(Part, Nest)` from `made_of(Part, Metal)`. Two things can: a part leaves one
//! place as it enters another, and actions ask whether *anything* is in a place, as in `not at(_, nest)`.

use super::StationId;
use super::declarations::{Action, Argument, Atom, Declarations, Fluent, FluentId, SortId, SortKind, sole};
use crate::playground::Frame;
use crate::report::Call;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Role {
    /// Which arguments are parts.
    pub parts: Vec<usize>,
    pub location: Option<Location>,
    /// The station that its facts are about, where they are about no part.
    pub subject: Option<Subject>,
    /// The argument that says where the subject stands, which makes the subject a vehicle.
    pub stands_at: Option<usize>,
    pub gauge: Option<Gauge>,
}

/// Of a fluent that says where a part is. The arguments beside the part name the place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Location {
    /// Where several fluents place one part, the lowest rank counts.
    pub rank: usize,
    /// A word before those arguments, where they alone would not name the place.
    pub prefix: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Argument(usize),
    Resource(StationId),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gauge {
    pub argument: usize,
    pub least: f64,
    pub most: f64,
}

impl Role {
    /// The words that name the place in a fact of a location.
    pub fn words<'a>(&'a self, args: &'a [String]) -> impl Iterator<Item = &'a str> {
        let prefix = self.location.as_ref().and_then(|location| location.prefix.as_deref());
        let rest = args.iter().enumerate().filter(|(at, _)| !self.parts.contains(at));
        prefix.into_iter().chain(rest.map(|(_, arg)| arg.as_str()))
    }

    /// The same for every fact that speaks of the same place.
    pub fn address(&self, args: &[String]) -> String {
        self.words(args).collect::<Vec<_>>().join(" ")
    }
}

/// The open sorts. Without one, a closed sort that tasks take first, unless it is a mere setting: one that
/// a resource is switched to and from, as in `filled(Colour)`, and that no fluent relates to anything.
fn part_sorts(declared: &Declarations) -> BTreeSet<SortId> {
    let of_kind = |kind| (0..declared.sorts.len()).filter(move |&sort| declared.kind(sort) == kind);
    let is_worked_on = |sort: &SortId| declared.tasks.iter().any(|(_, sorts)| sorts.first() == Some(sort));
    let is_no_setting = |sort: &SortId| {
        let relates = |own: &Fluent| own.is_facility && own.sorts.contains(sort) && own.sorts.len() > 1;
        let mut undone = declared.actions.iter().flat_map(|action| &action.deletes);
        declared.fluents.iter().any(relates)
            || !undone.any(|atom| declared.fluents[atom.fluent].sorts == [*sort])
    };
    match of_kind(SortKind::Open).next() {
        Some(_) => of_kind(SortKind::Open).collect(),
        None => of_kind(SortKind::Names).filter(is_worked_on).filter(is_no_setting).collect(),
    }
}

fn positions(sorts: &[SortId], wanted: impl Fn(SortId) -> bool) -> Vec<usize> {
    (0..sorts.len()).filter(|&at| wanted(sorts[at])).collect()
}

pub fn task_parts(declared: &Declarations) -> BTreeMap<String, Vec<usize>> {
    let parts = part_sorts(declared);
    let task = |(name, sorts): &(String, Vec<_>)| (name.clone(), positions(sorts, |s| parts.contains(&s)));
    declared.tasks.iter().map(task).collect()
}

pub fn infer(declared: &Declarations, plays: &[&[Frame]]) -> BTreeMap<String, Role> {
    let parts = part_sorts(declared);
    let roles = declared.fluents.iter().map(|fluent| Role {
        parts: positions(&fluent.sorts, |sort| parts.contains(&sort)),
        ..Role::default()
    });
    let mut inference = Inference { declared, plays, roles: roles.collect(), place_sorts: BTreeSet::new() };
    let evidence = Evidence::gather(&inference);
    parts.into_iter().for_each(|sort| inference.choose_locations(sort, &evidence));
    for fluent in (0..declared.fluents.len()).filter(|&fluent| declared.fluents[fluent].is_facility) {
        if inference.roles[fluent].location.is_none() {
            inference.roles[fluent].gauge = inference.gauge(fluent);
            if inference.roles[fluent].parts.is_empty() {
                (inference.roles[fluent].subject, inference.roles[fluent].stands_at) =
                    inference.subject(fluent);
            }
        }
    }
    declared.fluents.iter().map(|fluent| fluent.name.clone()).zip(inference.roles).collect()
}

/// What plays and effects show of the fluents that are about one part.
#[derive(Default)]
struct Evidence {
    /// A part loses a fact of the first as it gains one of the second.
    passes: BTreeSet<(FluentId, FluentId)>,
    /// The sets of fluents that were true of one part at one time.
    combinations: BTreeSet<Vec<FluentId>>,
}

impl Evidence {
    fn gather(inference: &Inference) -> Self {
        let mut evidence = Self::default();
        for action in &inference.declared.actions {
            let part = |atom: &Atom| Some(atom.args[inference.part_of(atom.fluent)?].clone());
            // Every `set` deletes an old value, even one that gives a part its colour once and for all.
            let is_given_up = |old: &&Atom| {
                let has = |atoms: &[Atom]| atoms.iter().any(|atom| atom.fluent == old.fluent);
                !inference.declared.fluents[old.fluent].is_function
                    || !has(&action.adds)
                    || has(&action.needs)
            };
            let given_up = action.deletes.iter().filter(is_given_up);
            for (old, new) in given_up.flat_map(|old| action.adds.iter().map(move |new| (old, new))) {
                if part(old).is_some() && part(old) == part(new) {
                    evidence.passes.insert((old.fluent, new.fluent));
                }
            }
        }
        inference.plays.iter().for_each(|frames| evidence.watch(inference, frames));
        evidence
    }

    fn watch(&mut self, inference: &Inference, frames: &[Frame]) {
        let ids: BTreeMap<_, _> = inference.declared.fluents.iter().map(|own| &own.name).zip(0..).collect();
        let about = |fact: &Call| {
            let fluent = *ids.get(&fact.name)?;
            Some((fact.args.get(inference.part_of(fluent)?)?.clone(), fluent))
        };
        let mut held: BTreeMap<String, Vec<FluentId>> = BTreeMap::new();
        for frame in frames {
            let mut lost: BTreeMap<String, BTreeSet<FluentId>> = BTreeMap::new();
            for (part, fluent) in frame.removed.iter().filter_map(about) {
                let facts = held.entry(part.clone()).or_default();
                facts.iter().position(|&own| own == fluent).map(|at| facts.swap_remove(at));
                lost.entry(part).or_default().insert(fluent);
            }
            for (part, fluent) in frame.added.iter().filter_map(about) {
                self.passes.extend(lost.entry(part.clone()).or_default().iter().map(|&old| (old, fluent)));
                held.entry(part).or_default().push(fluent);
            }
            for facts in lost.keys().filter_map(|part| held.get(part)) {
                self.combinations
                    .insert(facts.iter().copied().collect::<BTreeSet<_>>().into_iter().collect());
            }
        }
    }

    fn links(&self, one: FluentId, other: FluentId) -> bool {
        self.passes.contains(&(one, other)) || self.passes.contains(&(other, one))
    }

    /// For each time that a fluent was true of a part, whether one of the others was too.
    fn overlaps(&self, fluent: FluentId, others: &[FluentId]) -> Vec<bool> {
        let times = self.combinations.iter().filter(|fluents| fluents.contains(&fluent));
        times.map(|fluents| others.iter().any(|other| fluents.contains(other))).collect()
    }
}

struct Inference<'a> {
    declared: &'a Declarations,
    plays: &'a [&'a [Frame]],
    roles: Vec<Role>,
    /// The closed sorts whose members name places.
    place_sorts: BTreeSet<SortId>,
}

impl Inference<'_> {
    /// The argument that is a part, in a fluent of the facility that has just one.
    fn part_of(&self, fluent: FluentId) -> Option<usize> {
        sole(self.roles[fluent].parts.iter().copied()).filter(|_| self.declared.fluents[fluent].is_facility)
    }

    fn other_sorts(&self, fluent: FluentId) -> Vec<SortId> {
        let sorts = self.declared.fluents[fluent].sorts.iter().enumerate();
        sorts.filter(|(at, _)| !self.roles[fluent].parts.contains(at)).map(|(_, &sort)| sort).collect()
    }

    fn has(&self, fluent: FluentId, kind: SortKind) -> bool {
        self.other_sorts(fluent).into_iter().any(|sort| self.declared.kind(sort) == kind)
    }

    /// Whether some action asks if a particular place is taken, by whatever part.
    fn is_tested_for_room(&self, fluent: FluentId) -> bool {
        let tests = |atom: &Atom| {
            let is_any = |at: usize| atom.args[at] == Argument::Any;
            self.part_of(fluent).is_some_and(is_any)
                && (atom.args.len() == 1 || !(0..atom.args.len()).all(is_any))
        };
        self.declared
            .actions
            .iter()
            .flat_map(|own| &own.reads)
            .any(|atom| atom.fluent == fluent && tests(atom))
    }

    /// Takes the likeliest fluent first, and then those that cover the times when a part is elsewhere.
    fn choose_locations(&mut self, sort: SortId, evidence: &Evidence) {
        let declared = self.declared;
        let is_about_sort =
            |&id: &FluentId| self.part_of(id).is_some_and(|at| declared.fluents[id].sorts[at] == sort);
        let mut candidates: Vec<_> = (0..declared.fluents.len()).filter(is_about_sort).collect();
        let moves =
            |id| evidence.passes.iter().any(|&(old, new)| old == id && declared.fluents[new].sorts.len() > 1);
        candidates.sort_by_cached_key(|&id| {
            let signs =
                [(self.is_tested_for_room(id), 3), (moves(id), 2), (self.has(id, SortKind::Resources), 2)];
            let score: u32 = signs.iter().filter(|(is_seen, _)| *is_seen).map(|(_, weight)| weight).sum();
            (declared.fluents[id].sorts.len() == 1, Reverse(score), declared.fluents[id].sorts.len())
        });
        let mut chosen: Vec<FluentId> = Vec::new();
        let fits = |id: FluentId, chosen: &[FluentId]| {
            let overlaps = evidence.overlaps(id, chosen);
            let names_places =
                self.has(id, SortKind::Resources) || self.has(id, SortKind::Names) && evidence.links(id, id);
            let takes_over =
                chosen.iter().any(|&other| evidence.links(id, other)) && !overlaps.contains(&true);
            let fills_gaps =
                self.is_tested_for_room(id) && (overlaps.is_empty() || overlaps.contains(&false));
            chosen.is_empty() && names_places || takes_over || fills_gaps
        };
        while let Some(at) = candidates.iter().position(|&id| fits(id, &chosen)) {
            chosen.push(candidates.remove(at));
        }
        for (rank, &id) in chosen.iter().enumerate() {
            let sorts = self.other_sorts(id);
            let prefix = match sorts.first().map(|&sort| &declared.sorts[sort]) {
                _ if chosen[..rank].iter().any(|&other| self.other_sorts(other) == sorts) => None,
                Some(sort) if matches!(sort.kind, SortKind::Numbers { .. }) => Some(Some(sort.name.clone())),
                Some(_) => Some(None),
                None => None,
            };
            let prefix = prefix.unwrap_or_else(|| Some(declared.fluents[id].name.clone()));
            self.roles[id].location = Some(Location { rank, prefix });
            self.place_sorts.extend(sorts.first().filter(|&&sort| declared.kind(sort) == SortKind::Names));
        }
    }

    /// Whether a fluent gives a value from the start or replaces one, and never gives two for one entry.
    fn is_function(&self, fluent: FluentId, value: usize) -> bool {
        let Fluent { name, sorts, is_function, .. } = &self.declared.fluents[fluent];
        if *is_function && value + 1 == sorts.len() {
            return true;
        }
        let entry = |fact: &Call| {
            let others = fact.args.iter().enumerate().filter(|&(at, _)| at != value);
            (fact.name == *name).then(|| others.map(|(_, arg)| arg.clone()).collect::<Vec<_>>())
        };
        let touches = |atoms: &[Atom]| atoms.iter().any(|atom| atom.fluent == fluent);
        let replaces = |action: &Action| touches(&action.adds) && touches(&action.deletes);
        let mut is_valued = self.declared.actions.iter().any(replaces) || self.is_true_at_first(fluent);
        for frames in self.plays {
            let mut entries = BTreeSet::new();
            for frame in *frames {
                let cleared: BTreeSet<_> = frame.removed.iter().filter_map(entry).collect();
                cleared.iter().for_each(|old| _ = entries.remove(old));
                for new in frame.added.iter().filter_map(entry) {
                    is_valued |= cleared.contains(&new);
                    if !entries.insert(new) {
                        return false;
                    }
                }
            }
        }
        is_valued
    }

    fn is_true_at_first(&self, fluent: FluentId) -> bool {
        let mut first_facts =
            self.plays.iter().filter_map(|frames| frames.first()).flat_map(|own| &own.added);
        first_facts.any(|fact| fact.name == self.declared.fluents[fluent].name)
    }

    fn gauge(&self, fluent: FluentId) -> Option<Gauge> {
        let sorts = self.declared.fluents[fluent].sorts.iter().enumerate();
        let gauges = sorts.filter_map(|(argument, &sort)| match self.declared.kind(sort) {
            SortKind::Numbers { least, most } => Some(Gauge { argument, least, most }),
            _ => None,
        });
        sole(gauges).filter(|gauge| gauge.least < gauge.most && self.is_function(fluent, gauge.argument))
    }

    /// For a fluent about no part: whom it is about, and where they stand if it says that.
    fn subject(&self, fluent: FluentId) -> (Option<Subject>, Option<usize>) {
        let (declared, sorts) = (self.declared, &self.declared.fluents[fluent].sorts);
        let is_site = |sort| declared.kind(sort) == SortKind::Resources || self.place_sorts.contains(&sort);
        let sites = positions(sorts, is_site);
        let adds = || declared.actions.iter().flat_map(|own| &own.adds).filter(|atom| atom.fluent == fluent);
        let actor = sites.iter().copied().find(|&at| adds().any(|atom| atom.args[at] == Argument::Actor));
        let is_position = |&at: &usize| {
            adds().next().is_some() && self.is_true_at_first(fluent) && self.is_function(fluent, at)
        };
        let keeper = declared.keeper(fluent).map(Subject::Resource);
        match (&sites[..], actor) {
            ([], _) => (keeper, None),
            ([site], None) if sorts.len() == 1 && keeper.is_some() && is_position(site) => {
                (keeper, Some(*site))
            }
            ([first, ..], _) => {
                let subject = actor.unwrap_or(*first);
                let site = sites.iter().copied().find(|&at| at != subject && sorts.len() == 2);
                (Some(Subject::Argument(subject)), site.filter(is_position))
            }
        }
    }
}
