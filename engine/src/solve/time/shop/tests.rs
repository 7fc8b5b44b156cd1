use super::dice::Dice;
use super::*;
use crate::model::ir::OpId;
use crate::{Budget, semantics::Args};

/// With any partial order, and some operations that take no time.
fn random_shop(dice: &mut Dice) -> Shop {
    let mut shop = Shop { operations: IdVec::new(), machines: 2 + dice.below(2), has_handling: false };
    for _ in 0..4 + dice.below(4) {
        let id = shop.operations.next_key();
        let before: Operations = shop.operations.keys().filter(|_| dice.below(4) == 0).collect();
        before.iter().for_each(|&other| shop.operations[other].after.push(id));
        let (sure, mut options) = (dice.below(shop.machines), Vec::new());
        for machine in 0..shop.machines {
            if machine == sure || dice.below(4) == 0 {
                options.push((machine.into(), dice.below(10) as Time));
            }
        }
        let task = (OpId::FIRST, Args::new());
        shop.operations.push(Operation { task, options, before, after: Operations::new() });
    }
    shop
}

/// Tries every order and every machine.
fn least(shop: &Shop, ends: &mut [Option<Time>], free: &mut [Time], mut best: Time) -> Time {
    let reached = free.iter().copied().max().unwrap();
    if reached >= best || ends.iter().all(Option::is_some) {
        return reached.min(best);
    }
    for (id, own) in shop.operations.iter_enumerated() {
        let ready = own.before.iter().try_fold(0, |ready: Time, other| Some(ready.max(ends[other.index()]?)));
        let Some(ready) = ready.filter(|_| ends[id.index()].is_none()) else { continue };
        for &(machine, duration) in &own.options {
            let was = free[machine.index()];
            free[machine.index()] = ready.max(was) + duration;
            ends[id.index()] = Some(free[machine.index()]);
            best = least(shop, ends, free, best);
            (ends[id.index()], free[machine.index()]) = (None, was);
        }
    }
    best
}

fn assert_feasible(shop: &Shop, schedule: &Schedule) {
    for (id, slot) in schedule.iter_enumerated() {
        assert!(shop.operations[id].options.contains(&(slot.machine, slot.end - slot.start)));
        assert!(shop.operations[id].before.iter().all(|&other| schedule[other].end <= slot.start));
        let mut rivals = schedule[..id].iter().filter(|other| other.machine == slot.machine);
        assert!(rivals.all(|other| other.end <= slot.start || slot.end <= other.start));
    }
}

#[test]
fn the_proof_finds_the_least_makespan_and_tabu_search_keeps_to_the_rules() {
    let mut dice = Dice::default();
    for seed in 0..1_500 {
        let (shop, meter) = (random_shop(&mut dice), Meter::default());
        meter.start(Budget::default());
        let optimum =
            least(&shop, &mut vec![None; shop.operations.len()], &mut vec![0; shop.machines], Time::MAX);
        let first = shop.first_schedule();

        let (mut proof, mut best) = (Proof::new(&shop, &meter, makespan(&first)), first.clone());
        proof.run(&shop, &meter, u64::MAX, &mut best).unwrap();
        assert_feasible(&shop, &best);
        assert_eq!((proof.lower, makespan(&best)), (optimum, optimum), "shop {seed}");

        let mut best = first.clone();
        Tabu::new(&shop, &first, &meter).run(&shop, &meter, meter.work() + 10_000, 0, &mut best).unwrap();
        assert_feasible(&shop, &best);
    }
}

#[test]
fn without_buffers_each_job_moves_to_a_machine_that_is_free() {
    let mut dice = Dice::default();
    for _ in 0..20 {
        let (mut shop, meter) =
            (Shop { operations: IdVec::new(), machines: 3, has_handling: true }, Meter::default());
        meter.start(Budget::default());
        for _ in 0..4 {
            let (first, stride) = (dice.below(3), 1 + dice.below(2));
            for step in 0..3 {
                let at = shop.operations.len();
                shop.operations.push(Operation {
                    task: (OpId::FIRST, Args::new()),
                    options: vec![(((first + step * stride) % 3).into(), 1 + dice.below(9) as Time)],
                    before: (step > 0).then(|| (at - 1).into()).into_iter().collect(),
                    after: (step < 2).then(|| (at + 1).into()).into_iter().collect(),
                });
            }
        }
        let mut search = Unbuffered::new(&shop, &shop.first_schedule(), &meter).unwrap();
        let one_by_one = makespan(&search.best.0);
        search.run(&shop, &meter, meter.work() + 50_000).unwrap();
        let (schedule, order) = &search.best;
        assert_feasible(&shop, schedule);
        assert!(makespan(schedule) < one_by_one && order.is_sorted_by_key(|&id| schedule[id].start));
        let mut holders = [None; 3];
        for &id in order {
            let own = &shop.operations[id];
            assert_eq!(holders[schedule[id].machine.index()], None);
            holders[schedule[id].machine.index()] = (!own.after.is_empty()).then_some(id);
            own.before.iter().for_each(|&last| holders[schedule[last].machine.index()] = None);
        }
    }
}
