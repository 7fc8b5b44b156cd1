//! The events that the plant may make after a request or a step.

use super::ast::{Ground, Kind, Object, Objects, Value, objects_in};
use super::moves::Turnout;
use super::{GaveUp, Rules};
use std::rc::Rc;

impl Rules<'_> {
    /// Adds each result again after every row of events. These take no new object out of `used`.
    pub(super) fn add_events(&self, results: &mut Vec<Turnout>, used: &Objects) -> Result<(), GaveUp> {
        let mut done = 0;
        while let Some(before) = results.get(done).cloned() {
            done += 1;
            let Some(faults_left) = before.to.faults_left.checked_sub(1) else { continue };
            let live = before.to.live();
            let used = used.iter().copied().chain(objects_in(&before.events)).collect();
            for event in self.ground_events(&live, &used) {
                self.spend(3)?;
                let pool = live.iter().copied().chain(objects_in([&event])).collect();
                if let Some(facts) = self.world(&before.to, &live, &pool).after_event(&event)? {
                    let mut after = Turnout { is_mishap: true, ..before.clone() };
                    (after.to.facility.facts, after.to.faults_left) = (Rc::new(facts), faults_left);
                    after.events.push(event);
                    results.push(after);
                }
            }
        }
        Ok(())
    }

    fn ground_events(&self, live: &Objects, used: &Objects) -> Vec<Ground> {
        let mut all = Vec::new();
        for (symbol, event) in self.model.symbols.iter().enumerate().filter(|(_, it)| it.kind == Kind::Event)
        {
            let mut starts = vec![Ground { symbol, args: Default::default() }];
            for &sort in &event.sorts {
                for start in std::mem::take(&mut starts) {
                    let mut objects: Objects = live.iter().copied().chain(objects_in([&start])).collect();
                    let mut unused = (0..).map(|number| Object { sort, number });
                    let new = unused.find(|it| !used.contains(it) && !objects.contains(it));
                    objects.extend(new.filter(|_| self.model.sorts[sort].open));
                    let unnamed = objects.into_iter().filter(|it| it.sort == sort).map(Value::Unnamed);
                    for value in self.model.sorts[sort].members.iter().copied().chain(unnamed) {
                        starts.push(Ground {
                            symbol,
                            args: start.args.iter().copied().chain([value]).collect(),
                        });
                    }
                }
            }
            all.extend(starts);
        }
        all
    }
}
