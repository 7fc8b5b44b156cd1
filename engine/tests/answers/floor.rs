//! The factory floor that is inferred for a plant.

use super::session::session;
use super::*;
use cellwright_engine::playground::floor::{Floor, LinkKind, Moment, Scene};
use cellwright_engine::playground::{Event, PlayRequest, Session, Trace};
use cellwright_engine::report::Call;
use std::collections::BTreeSet;

/// The fluents that say where a part is in the project's models, as their authors meant them.
const LOCATIONS: [&str; 7] = ["at", "in", "on", "holds", "holding", "lies", "stands"];
const NAMED_PARTS: [&str; 5] = ["f", "b", "fb", "plate", "tray"];

/// Each recipe of the gallery, the lessons' solutions and the plants, with its name.
pub fn every_model() -> Vec<(String, Model)> {
    let gallery: Vec<serde_json::Value> = serde_json::from_str(&read("examples/gallery.json")).unwrap();
    let paths = |entry: &serde_json::Value| {
        entry["files"]
            .as_array()
            .unwrap()
            .iter()
            .map(|own| format!("examples/{}", own.as_str().unwrap()))
            .collect()
    };
    let mut models: Vec<Vec<String>> = gallery.iter().map(paths).collect();
    models.push(vec!["tests/models/limited/two-parts-optimum.cw".to_owned()]);
    for (folder, inside) in [
        ("examples/tutorial", "/solution.cw"),
        ("tests/models/faults", ""),
        ("tests/models/floor", ""),
        ("tests/models/reported/refusals", ""),
        ("tests/models/reported/slow", ""),
    ] {
        let names = std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().file_name());
        models.extend(names.map(|name| vec![format!("{folder}/{}{inside}", name.to_str().unwrap())]));
    }
    let open = |paths: Vec<String>| {
        let sources: Vec<_> = paths.iter().map(|path| Source::new(path, read(path))).collect();
        let model = |recipe: String| {
            (format!("{}, {recipe}", paths[0]), check(&sources, Some(&recipe)).model.unwrap())
        };
        check(&sources, None).recipes.into_iter().map(model).collect::<Vec<_>>()
    };
    models.into_iter().flat_map(open).collect()
}

pub fn usual(session: &Session) -> PlayRequest {
    PlayRequest::usual(session.solution().report().verdict)
}

fn played(path: &str) -> Trace {
    let mut session = session(&files(&[&format!("tests/models/{path}.cw")]));
    session.play(&usual(&session), &[]).unwrap()
}

fn scenes(trace: &Trace) -> impl Iterator<Item = (Moment, Scene)> {
    trace.frames.iter().scan(Moment::default(), |moment, frame| {
        moment.advance(frame);
        Some((moment.clone(), trace.floor.scene(moment)))
    })
}

fn parts_in(call: &Call) -> impl Iterator<Item = &String> {
    call.args.iter().filter(|arg| arg.contains('#') || NAMED_PARTS.contains(&arg.as_str()))
}

fn check_scene(floor: &Floor, moment: &Moment, scene: &Scene, tasks: &[Call]) -> Result<(), String> {
    let mut drawn: Vec<_> = floor.arrange(4).cells.into_iter().map(|(station, _)| station).collect();
    drawn.extend(scene.vehicles.iter().flatten().chain(&scene.under_way));
    drawn.sort_unstable();
    if drawn != (0..floor.stations.len()).collect::<Vec<_>>() {
        return Err(format!("these stations are drawn: {drawn:?}"));
    }
    let holds = |parts: &[usize], name: &String| parts.iter().any(|&part| scene.parts[part].name == *name);
    let places_of = |name| (0..floor.places.len()).filter(move |&place| holds(&scene.places[place], name));
    for part in moment.facts.iter().chain(&moment.recipe_facts).chain(tasks).flat_map(parts_in) {
        if places_of(part).next().is_some() == holds(&scene.off_floor, part) {
            return Err(format!("{part} is missing, or both on the floor and off it"));
        }
    }
    for fact in moment.facts.iter().filter(|fact| LOCATIONS.contains(&fact.name.as_str())) {
        let Some(part) = parts_in(fact).next().filter(|_| fact.args.len() > 1) else { continue };
        let words = || fact.args.iter().filter(|arg| parts_in(fact).all(|part| part != *arg));
        if !places_of(part).any(|place| words().all(|word| floor.place_name(place).contains(word))) {
            return Err(format!("{fact} is not drawn"));
        }
    }
    let fits = floor.places.iter().zip(&scene.places).all(|(place, parts)| parts.len() <= place.most_parts);
    fits.then_some(()).ok_or_else(|| "a place has too little room".to_owned())
}

#[test]
fn no_live_part_is_ever_missing_and_each_is_where_its_facts_say() {
    let models = every_model();
    assert!(models.len() > 30);
    for (name, model) in models {
        let mut session = session(&model);
        let others = (0..).map(PlayRequest::Alternative).take(3);
        let requests: Vec<_> = [usual(&session)].into_iter().chain(others).collect();
        let traces: Vec<_> = requests.iter().map_while(|request| session.play(request, &[]).ok()).collect();
        assert!(!traces.is_empty(), "{name}");
        for trace in traces {
            for (step, ((moment, scene), frame)) in scenes(&trace).zip(&trace.frames).enumerate() {
                let tasks = if let Event::Request(tasks) = &frame.event { &tasks[..] } else { &[] };
                assert_eq!(check_scene(&trace.floor, &moment, &scene, tasks), Ok(()), "{name}, step {step}");
            }
        }
    }
}

fn place_names(floor: &Floor) -> Vec<String> {
    (0..floor.places.len()).map(|place| floor.place_name(place)).collect()
}

fn arrows(floor: &Floor) -> Vec<String> {
    let name = |station: usize| &floor.stations[station].name;
    let one_way = floor.links.iter().filter(|link| link.kind == LinkKind::OneWay);
    one_way.map(|link| format!("{} → {}", name(link.from), name(link.to))).collect()
}

#[test]
fn places_are_inside_their_owners_and_in_the_order_of_the_flow_even_where_no_play_gets() {
    let floor = played("reported/refusals/customer-overtakes").floor;
    assert_eq!(
        place_names(&floor),
        [
            "feed_belt · feed",
            "lift · table",
            "robot · arm1",
            "robot · arm2",
            "press · die",
            "deposit_belt · deposit"
        ]
    );
    assert_eq!(arrows(&floor), ["feed_belt → lift", "lift → robot", "robot → deposit_belt"]);
    let cells = floor.arrange(3).cells;
    assert_eq!((floor.stations[cells[0].0].name.as_str(), cells[0].1), ("feed_belt", (0, 0)));
}

#[test]
fn a_robot_drives_between_stations_with_what_it_carries() {
    let trace = played("reported/slow/smallest-order-optimum");
    let floor = &trace.floor;
    let vehicles = floor.stations.iter().filter(|station| station.is_vehicle).map(|station| &station.name);
    assert_eq!(vehicles.collect::<Vec<_>>(), ["r1", "r2", "r3"]);
    let loaded_at = |(_, scene): (Moment, Scene)| {
        let carrier = floor.places[*scene.parts.first()?.places.first()?].station;
        Some(floor.stations[scene.vehicles.iter().position(|own| own.contains(&carrier))?].name.clone())
    };
    let mut stops: Vec<_> = scenes(&trace).filter_map(loaded_at).collect();
    stops.dedup();
    assert_eq!(stops, ["bs", "cs1", "ds"]);
    assert_eq!(arrows(floor), ["bs → cs1", "cs1 → ds"]);
}

#[test]
fn where_a_part_is_due_is_not_where_it_is() {
    let trace = played("floor/cluster-tool");
    assert!(place_names(&trace.floor).contains(&"robot · back".to_owned()));
    assert!(trace.floor.stations[trace.floor.station_named("robot").unwrap()].is_vehicle);
    let (_, scene) = scenes(&trace).nth(2).unwrap();
    assert_eq!(trace.floor.place_name(scene.parts[0].places[0]), "lock");
    assert_eq!(scene.parts[0].readings[0].fact.to_string(), "due(Wafer#1, pm1)");
}

#[test]
fn belt_positions_hands_pallets_and_counters_are_drawn_as_such() {
    let trace = played("floor/belt-and-hands");
    let (floor, (_, last)) = (&trace.floor, scenes(&trace).last().unwrap());
    for place in ["belt · Position 1", "belt · Position 4", "robot · left", "packer"] {
        assert!(place_names(floor).contains(&place.to_owned()), "{place}: {:?}", place_names(floor));
    }
    let riders = last.parts.iter().filter(|part| part.carrier.as_deref() == Some("tray"));
    assert_eq!(riders.count(), 2);
    let wear = &last.readings[floor.station_named("wheel").unwrap()][0];
    assert_eq!((wear.value.as_str(), wear.level), ("2", Some(0.4)));
}

fn order(plant: &str, order: &str) -> Trace {
    let mut session =
        session(&files(&[&format!("examples/{plant}/plant.cw"), &format!("examples/{plant}/{order}.cw")]));
    session.play(&usual(&session), &[]).unwrap()
}

#[test]
fn in_each_plant_a_part_has_one_place_from_its_first_action_to_its_last() {
    for (plant, sizes) in
        [("lab", [8, 24]), ("cluster", [6, 25]), ("production-cell", [6, 24]), ("fms", [8, 24])]
    {
        for (name, size) in ["one", "two", "batch", "large"].into_iter().zip([1, 2, sizes[0], sizes[1]]) {
            let (trace, mut placed) = (order(plant, name), BTreeSet::new());
            for (moment, scene) in scenes(&trace) {
                for name in moment.facts.iter().flat_map(parts_in) {
                    let part = scene.parts.iter().find(|part| part.name == *name).unwrap();
                    assert_eq!(part.places.len(), 1, "{plant}: {part:?}");
                    placed.insert(name.clone());
                }
            }
            assert_eq!(placed.len(), size, "{plant}, {name}");
            assert_eq!(trace.ending.as_deref(), Some("The recipe is finished."), "{plant}, {name}");
        }
    }
}

#[test]
fn the_plants_have_their_places_and_flows() {
    let [lab, cluster, cell, fms] =
        ["lab", "cluster", "production-cell", "fms"].map(|plant| order(plant, "batch").floor);
    let sorted = |mut names: Vec<String>| {
        names.sort();
        names.join(", ")
    };
    assert_eq!(sorted(place_names(&lab)), "cycler1, cycler2, hotel, reader, sealer");
    assert_eq!(sorted(place_names(&cluster)), "lock, pm1, pm2, pm3, robot · front");
    assert_eq!(sorted(place_names(&fms)), "m1, m2, m3, m4");
    assert_eq!(
        sorted(place_names(&cell)),
        "deposit_belt · outfeed, feed_belt · infeed, press · die, robot · arm1, robot · arm2, table · tabletop"
    );
    // In the other two, the routes are the controller's to choose.
    assert_eq!(sorted(arrows(&cluster)), "lock → pm1, pm1 → pm2, pm2 → pm3, pm3 → lock");
    assert_eq!(sorted(arrows(&cell)), "feed_belt → table, robot → deposit_belt, table → robot");
}

#[test]
fn a_value_that_a_part_is_given_once_is_no_place() {
    let text =
        "sort Part  sort Colour = {red, blue}  task paint(p: Part)  recipe r { pick new p { paint(p) } }
        fluent colour(Part): Colour  action spray(p: Part) { set colour(p) = red }
        resource booth { spray(_)* }  map paint(p) { spray(p) }";
    let mut session = session(&model(text));
    let trace = session.play(&usual(&session), &[]).unwrap();
    assert_eq!(place_names(&trace.floor), [""; 0]);
    assert_eq!(scenes(&trace).last().unwrap().1.parts[0].readings[0].value, "red");
}

#[test]
fn a_capacity_that_is_counted_marks_a_place() {
    let text = "sort Part  sort Bin = {left, right}  task stow(p: Part)  recipe r { pick new p { stow(p) } }
        fluent lies(Part): Bin  action drop(p: Part, b: Bin) { pre count(lies(_, b)) < 2  set lies(p) = b }
        resource arm { drop(_, _)* }  map stow(p) { drop(p, _) }";
    let mut session = session(&model(text));
    let trace = session.play(&usual(&session), &[]).unwrap();
    assert_eq!(scenes(&trace).last().unwrap().1.parts[0].places.len(), 1);
}

#[test]
fn a_parts_counter_is_a_gauge_on_the_part() {
    let (_, last) = scenes(&played("reported/refusals/too-hot")).last().unwrap();
    assert_eq!(last.parts[0].readings[0].level, Some(0.2));
}

#[test]
fn a_place_has_room_for_all_that_it_ever_holds() {
    let floor = played("floor/full-hotel").floor;
    let hotel = &floor.stations[floor.station_named("hotel").unwrap()];
    assert_eq!(floor.places[hotel.places[0]].most_parts, 25);
}
