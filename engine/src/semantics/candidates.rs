//! Where the values for a query's unbound variables can come from, and about how many there are.

use super::query::relates;
use super::store::key;
use super::value::fits;
use super::{Counted, Eval, FactId, Kind, Polarity, Query, Table, Value};
use crate::model::ir::{NUMBER_SCALE, Number, PredId, Relation};

/// The estimate for a query that can only test values: more than any that can give them.
pub(super) const CANNOT_GENERATE: usize = usize::MAX / 2;

impl<'a> Eval<'a> {
    pub(super) fn table(&self, table: Table, predicate: PredId, polarity: Polarity) -> &'a [FactId] {
        match table {
            Table::Static => &self.rules.statics[predicate],
            Table::Facility if polarity.is_positive() => self.facts,
            Table::Facility => self.sure_facts,
            Table::Recipe => self.recipe_facts,
        }
    }

    /// Facts of the predicate, among them all that fit the bound arguments.
    pub(super) fn candidates(
        &self,
        table: Table,
        predicate: PredId,
        args: &[Value],
        polarity: Polarity,
    ) -> &'a [FactId] {
        let known = args.iter().map(|&arg| self.value(arg)).take_while(|&value| value != Value::WILDCARD);
        let prefix = key(predicate, known);
        let store = &self.world.store.facts;
        let facts = self.table(table, predicate, polarity);
        let facts = &facts[facts.partition_point(|&fact| store.key(fact) < &prefix[..])..];
        let fits = |&fact: &FactId| store.key(fact).iter().zip(&prefix).all(|(one, other)| one == other);
        // Most runs are short, and then a scan finds their end sooner than a search.
        let mut best = &facts[..facts
            .iter()
            .take(4)
            .position(|fact| !fits(fact))
            .unwrap_or_else(|| facts.partition_point(fits))];
        if table == Table::Static {
            for (column, &arg) in args.iter().enumerate().skip(prefix.len()) {
                if best.len() > 4 && self.value(arg) != Value::WILDCARD {
                    let indexed = self.rules.static_index.get(&(predicate, column, self.value(arg)));
                    best =
                        std::cmp::min_by_key(best, indexed.map_or(&[], Vec::as_slice), |facts| facts.len());
                }
            }
        }
        best
    }

    /// About how many solutions `solve` would try.
    pub(super) fn estimate(&self, query: &Query) -> usize {
        match &query.kind {
            Kind::Fact { table, predicate, args, polarity } => {
                self.candidates(*table, *predicate, args, *polarity).len()
            }
            Kind::Does { polarity, .. } => self.step.len() + self.may_join(*polarity).len(),
            Kind::Exists(_, body) => self.estimate(body),
            Kind::And(parts) => {
                let open = parts.iter().filter(|part| !self.is_ground(part));
                open.map(|part| self.estimate(part)).min().unwrap_or(1)
            }
            Kind::Or(parts) => {
                parts.iter().fold(0, |sum, part| CANNOT_GENERATE.min(sum + self.estimate(part)))
            }
            _ if self.is_ground(query) || self.equation(query).is_some() => 1,
            _ => CANNOT_GENERATE,
        }
    }

    /// For an equation with one unknown: that variable, and its value if its sort has it.
    pub(super) fn equation(&self, query: &Query) -> Option<(Value, Option<Value>)> {
        let unbound = |arg: &Value| self.value(*arg) == Value::WILDCARD;
        match &query.kind {
            Kind::Same(left, right) if unbound(left) != unbound(right) => {
                let (unknown, known) = if unbound(left) { (left, right) } else { (right, left) };
                Some((*unknown, Some(self.value(*known))))
            }
            Kind::Compare(terms, Relation::Equal) => {
                let mut unknowns = terms.iter().filter(|(_, term)| unbound(term));
                let (Some(&(minus, unknown)), None) = (unknowns.next(), unknowns.next()) else { return None };
                let number = if minus { self.sum(terms) } else { self.sum(terms).saturating_neg() };
                Some((unknown, self.world.numeral(self.world.sort_of(unknown.as_variable()?), number)))
            }
            _ => None,
        }
    }

    /// How `sum` and these numbers of facts compare to zero. `None` if that depends on where between
    /// their bounds the facts are.
    pub(super) fn compare_counts(
        &self,
        counts: &[(bool, Counted)],
        sum: Number,
        relation: Relation,
    ) -> Option<bool> {
        let bound = |side: Polarity| {
            counts.iter().fold(sum, |sum, (minus, Counted { table, predicate, args })| {
                let (facts, pattern) =
                    (self.candidates(*table, *predicate, args, side.of(!minus)), self.values(args));
                self.world.meter.tick(1 + facts.len() as u64 / 2);
                let count =
                    facts.iter().filter(|&&fact| fits(&pattern, self.world.fact_parts(fact).1)).count();
                sum.saturating_add(count as Number * if *minus { -NUMBER_SCALE } else { NUMBER_SCALE })
            })
        };
        let most = bound(Polarity::Positive);
        let least = if std::ptr::eq(self.facts, self.sure_facts) { most } else { bound(Polarity::Negative) };
        let holds = relates(least, relation);
        [most, 0.clamp(least.min(most), most)]
            .into_iter()
            .all(|other| relates(other, relation) == holds)
            .then_some(holds)
    }

    /// An unbound term counts as zero.
    pub fn sum(&self, terms: &[(bool, Value)]) -> i128 {
        terms.iter().fold(0, |sum: i128, &(minus, term)| {
            let number = self.world.number(self.value(term));
            if minus { sum.saturating_sub(number) } else { sum.saturating_add(number) }
        })
    }
}
