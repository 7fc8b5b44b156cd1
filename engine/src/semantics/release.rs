//! The controller's move in the recipe's turn: which of the customer's requests it leaves, under `dispatch`.
//!
//! The move is a phase of its own, before the customer's, but its positions are not stored. There are
//! exponentially many sets of requests to leave, and all are described by one and/or tree over the state's
//! requests. Each solver rates the requests in its own way, and asks the tree what that makes of the state.

/// The sets of requests that the controller may leave. A request is known by its place among the state's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Release {
    Request(usize),
    /// The customer chooses among these, so each is left.
    All(Vec<Release>),
    /// One branch of `due` must be left, and any others may be. Of equals, the first is preferred.
    OneOf {
        due: Vec<Release>,
        optional: Vec<Release>,
    },
}

impl Release {
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::All(parts) if parts.iter().all(Self::is_empty))
    }

    fn parts(&self) -> impl Iterator<Item = &Self> {
        let (first, second): (&[Self], &[Self]) = match self {
            Self::Request(_) => (&[], &[]),
            Self::All(parts) => (parts, &[]),
            Self::OneOf { due, optional } => (due, optional),
        };
        first.iter().chain(second)
    }

    /// The highest rating among the requests left, if the controller keeps that low. `None` if it leaves none.
    pub fn worst<T: Ord>(&self, rate: &impl Fn(usize) -> T) -> Option<T> {
        match self {
            Self::Request(request) => Some(rate(*request)),
            Self::All(parts) => parts.iter().map(|part| part.worst(rate)).max().flatten(),
            Self::OneOf { due, .. } => due.iter().map(|branch| branch.worst(rate)).min().flatten(),
        }
    }

    /// For each of `count` requests, `worst` if that one has to be among those left.
    pub fn worst_with_each<T: Ord + Copy>(&self, count: usize, rate: &impl Fn(usize) -> T) -> Vec<Option<T>> {
        let mut found = vec![None; count];
        self.visit_leaves(rate, None, &mut |request, worst| {
            found[request] = Some(found[request].map_or(worst, |known: T| known.min(worst)));
        });
        found
    }

    /// To leave a request is to leave every part that it lies in, each at its best at least.
    fn visit_leaves<T: Ord + Copy>(
        &self,
        rate: &impl Fn(usize) -> T,
        around: Option<T>,
        visit: &mut dyn FnMut(usize, T),
    ) {
        match (self, around.max(self.worst(rate))) {
            (Self::Request(request), Some(worst)) => visit(*request, worst),
            (_, around) => self.parts().for_each(|part| part.visit_leaves(rate, around, visit)),
        }
    }

    /// The requests to leave for the least `worst`, with `including` among them. They are sorted.
    pub fn choose<T: Ord + Copy>(&self, including: Option<usize>, rate: &impl Fn(usize) -> T) -> Vec<usize> {
        let mut chosen = Vec::new();
        self.choose_into(including, rate, &mut chosen);
        chosen.sort_unstable();
        chosen.dedup();
        chosen
    }

    fn choose_into<T: Ord + Copy>(
        &self,
        including: Option<usize>,
        rate: &impl Fn(usize) -> T,
        chosen: &mut Vec<usize>,
    ) {
        // Several parts may offer the same request.
        let mut hosts = Vec::new();
        for (at, part) in self.parts().enumerate().filter(|_| including.is_some()) {
            part.visit_leaves(rate, None, &mut |request, worst| {
                hosts.extend((Some(request) == including).then_some((worst, at)));
            });
        }
        let host = hosts.into_iter().min().map(|(_, at)| at);
        let main = match self {
            Self::Request(request) => return chosen.push(*request),
            Self::All(_) => None,
            Self::OneOf { due, .. } => host
                .filter(|&at| at < due.len())
                .or_else(|| (0..due.len()).min_by_key(|&at| due[at].worst(rate))),
        };
        for (at, part) in self.parts().enumerate() {
            if host == Some(at) || main.is_none_or(|main| main == at) {
                part.choose_into(including.filter(|_| host == Some(at)), rate, chosen);
            }
        }
    }

    /// The same over a shorter list, in which `places` says where each request stands, if it does.
    pub fn restrict(&mut self, places: &[Option<usize>]) {
        match self {
            Self::Request(request) => *self = places[*request].map_or(Self::All(Vec::new()), Self::Request),
            Self::All(parts) => parts.iter_mut().for_each(|part| part.restrict(places)),
            Self::OneOf { due, optional } => {
                due.iter_mut().chain(optional).for_each(|part| part.restrict(places))
            }
        }
    }
}
