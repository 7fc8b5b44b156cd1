use cellwright_engine::bid::{Bid, BidTable, Bidder, Outcome, Ranking};
use cellwright_engine::report::Amount;
use cellwright_engine::{Budget, Flow, Limits, Source};

const TASKS: &str = "observed fluent sanded  task sand  task paint { pre sanded }";

fn bid_within(limits: Limits, recipe: &str, facility: &str) -> Bid {
    let sources = [("tasks.cw", TASKS), ("recipe.cw", recipe), ("facility.cw", facility)];
    Bid::evaluate(&sources.map(|(name, text)| Source::new(name, text)), None, || Budget::new(limits))
}

fn bid(recipe: &str, facility: &str) -> Bid {
    bid_within(Limits::default(), recipe, facility)
}

fn facility(rub: &str, paint: &str) -> String {
    format!(
        "fluent smooth  map sanded = smooth  action rub {{ {rub} }}  action dab  action spray {{ cost 5 }}
         resource m {{ (rub | dab | spray)* }}  map sand {{ rub }}  map paint {{ {paint} }}"
    )
}

const ONCE: &str = "recipe r { sand; paint }";

#[test]
fn cost_and_steps_are_each_the_least() {
    let bid = bid(ONCE, &facility("add smooth", "spray | (dab; dab)"));
    let least = [bid.cost, bid.steps].map(|figure| figure.map(|figure| (figure.worst_case, figure.optimal)));
    assert_eq!(least, [Some((Some(Amount(3.0)), true)), Some((Some(Amount(2.0)), true))]);
    assert_eq!((bid.task_cost, bid.reason), (None, None));
}

#[test]
fn an_endless_recipe_is_priced_by_the_task() {
    let bid = bid("recipe r { (sand; paint)* }", &facility("add smooth", "spray"));
    assert_eq!(bid.cost.unwrap().worst_case, None);
    assert_eq!(bid.task_cost.unwrap().worst_case, Some(Amount(5.0)));
}

#[test]
fn a_refusal_an_error_and_a_limit_are_told_apart() {
    let mut tiny = Limits::default();
    tiny.max_states = 1;
    for (bid, verdict, reason) in [
        (bid(ONCE, &facility("pre false", "dab")), Outcome::Unrealizable, "sand"),
        (bid("recipe r { snad }", &facility("", "dab")), Outcome::Error, "recipe.cw:1"),
        (bid_within(tiny, ONCE, &facility("add smooth", "dab")), Outcome::Unknown, "states"),
    ] {
        assert_eq!(bid.verdict, verdict);
        assert!(bid.reason.as_ref().unwrap().contains(reason), "{bid:?}");
    }
}

#[test]
fn the_best_bid_is_the_cheapest_that_does_not_jam_the_recipe() {
    let mut table = BidTable::new(vec!["r".into()], ["dear", "jams", "cheap", "late"].map(Into::into).into());
    let best = |table: &BidTable| {
        (0..4).filter(|&column| table.get(0, column).is_some_and(|bid| bid.best)).collect::<Vec<_>>()
    };
    table.set(0, 0, bid(ONCE, &facility("add smooth", "spray")));
    table.set(0, 1, bid(ONCE, &facility("", "dab")));
    assert!(!table.get(0, 1).unwrap().warnings.is_empty());
    assert_eq!(best(&table), [0]);
    table.set(0, 2, bid(ONCE, &facility("add smooth", "dab")));
    assert_eq!(best(&table), [2]);
    assert_eq!(serde_json::from_str::<BidTable>(&table.to_json()).unwrap(), table);
    let csv = table.to_csv();
    assert!(
        csv.ends_with("r,cheap,realizable,best so far,2,2,,,yes,,\r\nr,late,pending,,,,,,,,\r\n"),
        "{csv}"
    );
}

#[test]
fn no_csv_field_starts_a_formula() {
    for (name, field) in [
        ("=1+1", "'=1+1"),
        (" \t@cmd", "  '@cmd"),
        ("-2,\"x\"", "\"'-2,\"\"x\"\"\""),
        ("a;+b\r\n=c", "\"a;'+b  =c\""),
        ("line-5", "line-5"),
    ] {
        let csv = BidTable::new(vec![name.to_owned()], vec![name.to_owned()]).to_csv();
        assert_eq!(csv.lines().nth(1).unwrap(), format!("{field},{field},pending,,,,,,,,"));
    }
}

fn row(bids: &[&Bid]) -> BidTable {
    let mut table = BidTable::new(vec!["r".into()], vec!["shop".into(); bids.len()]);
    bids.iter().enumerate().for_each(|(column, &bid)| table.set(0, column, bid.clone()));
    table
}

/// For each bid, `best` and `best_so_far`.
fn marks(bids: &[&Bid]) -> Vec<(bool, bool)> {
    row(bids).cells[0].iter().flatten().map(|bid| (bid.best, bid.best_so_far)).collect()
}

#[test]
fn a_bid_is_best_only_if_no_open_answer_could_beat_it() {
    let (best, so_far, neither) = ((true, false), (false, true), (false, false));
    let [cheap, dear, jams, refuses] =
        [("add smooth", "dab"), ("add smooth", "spray"), ("", "dab"), ("pre false", "dab")]
            .map(|(rub, paint)| bid(ONCE, &facility(rub, paint)));
    let unproved = |bid: &Bid| {
        let mut bid = bid.clone();
        let cost = bid.cost.as_mut().unwrap();
        (cost.optimal, cost.lower_bound) = (false, Some(Amount(1.0)));
        bid
    };
    let (mut unknown, mut may_finish) = (refuses.clone(), dear.clone());
    (unknown.verdict, may_finish.can_finish) = (Outcome::Unknown, None);

    assert_eq!(marks(&[&cheap, &dear, &refuses]), [best, neither, neither]);
    assert_eq!(marks(&[&cheap, &cheap]), [best, best]);
    assert_eq!(marks(&[&cheap, &unproved(&dear)]), [so_far, neither]);
    let mut outbid = unproved(&dear);
    outbid.cost.as_mut().unwrap().lower_bound = Some(Amount(3.0));
    assert_eq!(marks(&[&cheap, &outbid]), [best, neither]);
    assert_eq!(marks(&[&cheap, &unknown]), [so_far, neither]);
    assert_eq!(marks(&[&dear, &unproved(&jams)]), [best, neither]);
    assert_eq!(marks(&[&unproved(&cheap), &dear]), [best, neither]);
    assert_eq!(marks(&[&unproved(&cheap), &cheap]), [best, so_far]);
    assert_eq!(marks(&[&cheap, &may_finish]), [best, neither]);
    may_finish.cost = cheap.cost;
    assert_eq!(marks(&[&dear, &may_finish]), [so_far, neither]);
    assert!(row(&[&cheap, &unknown]).to_csv().contains("r,shop,realizable,best so far,2,"));
}

#[test]
fn prices_that_differ_in_the_last_digit_are_not_equal() {
    let [less, more] = ["1", "2"]
        .map(|last| bid(ONCE, &facility(&format!("add smooth  cost 999.00000000000000{last}"), "dab")));
    assert_eq!(marks(&[&more, &less]), [(false, false), (true, false)]);
    let table = row(&[&more, &less]);
    assert!(table.to_csv().contains(",yes,1000.000000000000001,2,"));
    assert!(table.to_json().contains(r#""worst_case": 1000.000000000000001,"#));
    assert_eq!(serde_json::from_str::<BidTable>(&table.to_json()).unwrap(), table);
}

fn contest(ranking: Ranking, models: &[&str], budget: impl FnMut(usize) -> Budget) -> BidTable {
    let mut table = BidTable::new(vec!["r".into()], vec!["shop".into(); models.len()]).ranked_by(ranking);
    let bidders = models.iter().map(|&text| Bidder::new(&[Source::new("shop.cw", text)], None));
    table.compete(0, bidders.collect(), budget);
    table
}

fn shop(amounts: &str) -> String {
    format!("task t  recipe r {{ t }}  action a {{ {amounts} }}  resource m {{ a* }}  map t {{ a }}")
}

#[test]
fn bids_are_ranked_by_cost_or_by_lead_time() {
    let (slow, quick) = (shop("cost 1  duration 8"), shop("cost 2  duration 0.5"));
    for (ranking, best) in [(Ranking::Cost, [true, false]), (Ranking::Time, [false, true])] {
        let table = contest(ranking, &[&slow, &quick], |_| Budget::default());
        let bids = [0, 1].map(|column| table.get(0, column).unwrap());
        assert_eq!(bids.map(|bid| bid.best), best);
        assert_eq!(bids.map(|bid| bid.time.unwrap().worst_case), [Some(Amount(8.0)), Some(Amount(0.5))]);
        assert!(table.to_csv().contains("warnings,time\r\n") && table.to_csv().ends_with(",yes,,,0.5\r\n"));
        assert_eq!(serde_json::from_str::<BidTable>(&table.to_json()).unwrap(), table);
    }
    let untimed = |ranking| contest(ranking, &[&shop("")], |_| Budget::default()).to_json();
    assert!(!untimed(Ranking::Cost).contains("time") && untimed(Ranking::Time).contains("\"time\": {"));
}

#[test]
fn a_bid_that_its_lower_bound_rules_out_is_searched_no_further() {
    let line = include_str!("../../../tests/models/bench/line-64.cw");
    let mut searches = [0, 0];
    let table = contest(Ranking::Cost, &[line, &shop("")], |column| {
        searches[column] += 1;
        Budget::default()
    });
    let [beaten, winner] = [0, 1].map(|column| table.get(0, column).unwrap());
    assert!(winner.best && !winner.best_so_far);
    assert!(beaten.cost.unwrap().lower_bound > Some(Amount(1.0)));
    assert!(searches[0] <= 3, "{searches:?}");
}

#[test]
fn a_cancelled_contest_leaves_later_bids_untried() {
    let table =
        contest(Ranking::Cost, &[&shop(""), &shop("")], |_| Budget::default().with_hook(|_| Flow::Cancel));
    assert_eq!((table.get(0, 0).unwrap().verdict, table.get(0, 1)), (Outcome::Unknown, None));
}
