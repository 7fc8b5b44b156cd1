//! Names what keeps a remainder of the mapping from ending, and from each step that brings its end nearer.

use crate::describe::{Namer, Printer, list};
use crate::explanation::condition::Inquiry;
use crate::explanation::conflict::conflict_in_words;
use crate::explanation::conjunction::Conjunction;
use crate::explanation::{Finding, quoted, step_text};
use crate::model::ir::ResourceId;
use crate::report::CauseKind;
use crate::semantics::{Allowed, CallId, Eval, Offer, OpSetId, RemainderId, Rules, State, Theory};
use std::collections::BTreeSet;

const MOST_WAYS: usize = 64;
const MOST_WAYS_TOLD: usize = 4;

/// One way for a remainder to get on.
struct Way<'a> {
    needs: Conjunction,
    /// `None` for ending here.
    offer: Option<&'a Offer>,
}

/// What blocks `left` in all the inquiry's cases: the first way's summary, with the causes of several.
pub fn obstacle(inquiry: &Inquiry, left: RemainderId) -> Option<Finding> {
    let offers = inquiry.rules.offers(left);
    let mut ways = ways_forward(inquiry.rules, left, &offers);
    // A branch whose tests fail is not meant for this case, so it is blamed only if all are such.
    if ways.iter().any(|way| inquiry.passes_tests(&way.needs)) {
        ways.retain(|way| inquiry.passes_tests(&way.needs));
    }
    let why = |way: &Way| inquiry.why_not(&way.needs).or_else(|| why_no_joint_step(inquiry, way.offer?));
    let mut findings = ways.iter().take(MOST_WAYS_TOLD).filter_map(why);
    let mut first = findings.next()?;
    for cause in findings.flat_map(|finding| finding.causes) {
        if !first.causes.contains(&cause) {
            first.causes.push(cause);
        }
    }
    Some(first)
}

fn ways_forward<'a>(rules: &Rules, left: RemainderId, offers: &'a [Offer]) -> Vec<Way<'a>> {
    let world = &*rules.world;
    let finality = rules.finality(left);
    let forward = offers.iter().filter(|offer| world.least_steps(offer.rest) < world.least_steps(left));
    let way = |offer| Way { needs: Conjunction::of_offer(rules, offer), offer: Some(offer) };
    let mut ways: Vec<_> = forward.take(MOST_WAYS).map(way).collect();
    if !finality.is(false) || (ways.is_empty() && world.least_steps(left) == 0) {
        ways.insert(0, Way { needs: Conjunction::of_test(&finality), offer: None });
    }
    ways
}

/// Why an offer whose calls could each be possible is still not a step, judged by one instance of it.
fn why_no_joint_step(inquiry: &Inquiry, offer: &Offer) -> Option<Finding> {
    let (rules, namer, world) = (inquiry.rules, inquiry.namer, &*inquiry.rules.world);
    let (state, calls) = inquiry.cases.iter().find_map(|case| {
        let mut grounds = Vec::new();
        Eval::new(rules, &case.state).ground(offer, Allowed::All, 1, &mut grounds);
        Some((case.state, grounds.pop()?.step()))
    })?;
    let mut eval = Eval::new(rules, &state);
    eval.admit(world.objects_in_calls(&calls));
    eval.set_step(&calls);
    let text = step_text(namer, world.step(&calls));
    let mut attempt = Attempt { rules, namer, eval, state, calls: &calls, any: offer.shape.any, text };
    if let Some(call) = attempt.call_not_on_offer() {
        return attempt.blame_first_doer(call);
    }
    attempt
        .strict_resource_left_idle()
        .or_else(|| attempt.failed_precondition())
        .or_else(|| attempt.broken_constraint())
        .or_else(|| attempt.conflict())
        .or_else(|| attempt.too_few_resources())
}

/// A set of calls that the mapping asks for in a state. Each method looks for one reason against it.
struct Attempt<'a> {
    rules: &'a Rules,
    namer: &'a Namer<'a>,
    eval: Eval<'a>,
    state: State,
    calls: &'a [CallId],
    /// The actions that the mapping allows beside the calls.
    any: OpSetId,
    /// The calls in words.
    text: String,
}

impl Attempt<'_> {
    fn name(&self, resource: ResourceId) -> String {
        quoted(self.namer.resource(resource))
    }

    fn blame(&self, resource: ResourceId, clause: String) -> Finding {
        let world = &*self.rules.world;
        Finding::new(world, CauseKind::NotOffered, clause, world.model.resources[resource].span)
    }

    fn call_not_on_offer(&self) -> Option<CallId> {
        let rules = self.rules;
        let is_on_offer = |call| {
            rules
                .doers(call)
                .iter()
                .any(|&doer| rules.offers_now(&self.state, doer, call, self.calls, self.any))
        };
        self.calls.iter().copied().find(|&call| !is_on_offer(call))
    }

    fn blame_first_doer(&self, call: CallId) -> Option<Finding> {
        let rules = self.rules;
        let doer = *rules.doers(call).first()?;
        let left =
            quoted(Printer::new(self.namer).remainder(rules.world.remainders(self.state.facility)[doer]));
        let clause = format!(
            "no resource offers {} at this point: what remains for {} is {left}",
            quoted(self.namer.call(call)),
            self.name(doer)
        );
        Some(self.blame(doer, clause))
    }

    fn strict_resource_left_idle(&self) -> Option<Finding> {
        let strict = self.rules.unemployed(&self.state, self.calls, self.any)?;
        let clause = format!(
            "the strict resource {} cannot idle, and the mapping allows it nothing to do beside {}",
            self.name(strict),
            self.text
        );
        Some(self.blame(strict, clause))
    }

    fn failed_precondition(&mut self) -> Option<Finding> {
        let world = &*self.rules.world;
        for &call in self.calls {
            let (op, args) = world.call_parts(call);
            let declared = world.operator(op);
            for formula in declared.conditions() {
                let condition = self.rules.compiler().instance(formula, true, &declared.params, args);
                if !self.eval.holds(&condition) {
                    let clause = format!(
                        "{} needs {}, and no step that the mapping allows meets that",
                        quoted(&declared.name),
                        quoted(Printer::new(self.namer).query(&condition))
                    );
                    return Some(Finding::new(world, CauseKind::Condition, clause, formula.span));
                }
            }
        }
        None
    }

    fn broken_constraint(&mut self) -> Option<Finding> {
        let world = &*self.rules.world;
        let broken = self.rules.constraints.iter().position(|constraint| !self.eval.holds(constraint))?;
        let clause = format!("a constraint forbids {}", self.text);
        Some(Finding::new(world, CauseKind::Constraint, clause, world.model.constraints[broken].span))
    }

    fn conflict(&mut self) -> Option<Finding> {
        let conflict = self.eval.conflict(Theory::Facility)?;
        Some(conflict_in_words(self.namer, conflict))
    }

    fn too_few_resources(&mut self) -> Option<Finding> {
        let doers: BTreeSet<_> =
            self.calls.iter().flat_map(|&call| self.rules.doers(call).to_vec()).collect();
        let first = *doers.first()?;
        if !self.any.is_empty() || !self.eval.facilities_after(self.state.facility, self.calls).is_empty() {
            return None;
        }
        let names: Vec<_> = doers.into_iter().map(|doer| self.name(doer)).collect();
        let clause = format!(
            "the mapping asks for {}, but only {} can do these, and not in one step",
            self.text,
            list(&names, "and")
        );
        Some(self.blame(first, clause))
    }
}
