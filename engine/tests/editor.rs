//! The editor's services, on sound text and on text that is being typed.
#![cfg(feature = "playground")]

use cellwright_engine::Source;
use cellwright_engine::playground::editor::{Hover, TokenClass, complete, highlight, hover};

const VOCABULARY: &str = "
sort Part
sort Tool = {drill, saw}
// The part is on the resource.
// One at a time.
fluent at(Part, Resource)
recipe fluent ordered(Part) // Asked for, and not yet shipped.
static fits(Tool)
task make(p: Part)
action cut(p: Part, t: Tool, r: Resource)
proc rest { nop }
resource mill { cut(_, _, self)* }
";

/// The sources, and the editor's offset of the `@` in `text`.
fn with_cursor(text: &str) -> ([Source; 2], u32) {
    let offset = text.split('@').next().unwrap().encode_utf16().count() as u32;
    ([Source::new("vocabulary.cw", VOCABULARY), Source::new("typed.cw", text.replace('@', ""))], offset)
}

fn offers(text: &str) -> String {
    let (sources, offset) = with_cursor(text);
    complete(&sources, 1, offset).into_iter().map(|completion| completion.label).collect::<Vec<_>>().join(" ")
}

fn hovering(text: &str) -> Option<Hover> {
    let (sources, offset) = with_cursor(text);
    hover(&sources, 1, offset)
}

fn classes(text: &str) -> Vec<(String, TokenClass)> {
    let units: Vec<_> = text.encode_utf16().collect();
    let stretch = |from: u32, to: u32| String::from_utf16(&units[from as usize..to as usize]).unwrap();
    highlight(&with_cursor(text).0, 1)
        .into_iter()
        .map(|found| (stretch(found.from, found.to), found.class))
        .collect()
}

#[test]
fn highlighting_follows_meaning_and_counts_utf16_units() {
    use TokenClass::{Action, Comment, Fluent, Keyword, Object, Operator, Variable};
    let expected = [
        ("/* 𝒳é */", Comment),
        ("map", Keyword),
        ("make", Action),
        ("saw", Variable),
        ("test", Keyword),
        ("at", Fluent),
        ("saw", Variable),
        ("mill", Object),
        (";", Operator),
        ("rest", Action),
    ];
    let found = classes("/* 𝒳é */ map make(saw) { test at(saw, mill); rest }");
    assert_eq!(found, expected.map(|(text, class)| (text.to_owned(), class)));
}

#[test]
fn highlighting_survives_errors() {
    let found = classes("action a { pre at(mill, $ and");
    assert!(found.contains(&("at".into(), TokenClass::Fluent)));
    assert!(found.contains(&("$".into(), TokenClass::Invalid)));
}

#[test]
fn completion_offers_what_the_place_allows() {
    assert_eq!(offers("recipe r { ma@"), "make skip test pick while if dispatch");
    assert_eq!(offers("map make(p) { nop; @ }"), "cut rest nop skip test any pick while if");
    assert_eq!(offers("map make(p) { any(@"), "cut");
    assert_eq!(offers("map @"), "make ordered");
    assert_eq!(offers("action a(p: @"), "Resource Part Tool");
    assert_eq!(offers("action a { @ }"), "pre add del cost forall set duration outcome fault");
    assert_eq!(offers("action a { pre does @"), "cut a");
    assert_eq!(offers("task t { add @"), "ordered");
    assert_eq!(offers("initially @"), "at ordered fits");
    assert_eq!(
        offers("task t { pre @"),
        "drill saw mill ordered fits not exists forall true false does count"
    );
    assert_eq!(offers("// a rem@"), "");
    assert!(offers("task t { }\nact@").starts_with("sort object static recipe"));
}

#[test]
fn completion_of_an_argument_keeps_to_its_sort_and_scope() {
    assert_eq!(offers("proc q(p: Part, t: Tool) { cut(p, @"), "t drill saw");
    assert_eq!(offers("resource lathe { cut(_, _, @"), "self mill lathe");
    assert_eq!(offers("proc q { pick old: Part { rest }; pick new: Part { rest; cut(@"), "new");
    assert_eq!(offers("action a(p: Part) { pre exists q. at(q, _)  add at(@"), "p");
    assert_eq!(offers("initially fits({drill, @"), "drill saw");
}

const FUNCTIONS: &str =
    "sort Level = 0..3  static price(Tool): number  fluent stock: Level  fluent fitted(Resource): Tool\n";

#[test]
fn words_that_are_not_reserved_are_keywords_only_in_their_places() {
    let keywords = |text| {
        let keywords = classes(text).into_iter().filter(|(_, class)| *class == TokenClass::Keyword);
        keywords.map(|(word, _)| word).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        keywords("steps independent  action a { pre count(at(_, mill)) < 2  set stock = 1  duration 2 }"),
        "steps independent action pre count set duration"
    );
    assert_eq!(
        keywords("recipe r { dispatch { 2 of { pick new p { make(p) } } } }"),
        "recipe dispatch of pick new"
    );
    assert_eq!(
        keywords(
            "fluent count(Part)  action set(of: Part) { pre count(of)  add duration, steps }  recipe r { pick new { dispatch } }"
        ),
        "fluent action pre add recipe pick"
    );
    assert_eq!(
        hovering("fluent set: Tool  action a { s@et set = saw }").unwrap().signature,
        "set function(x) = value"
    );
    assert_eq!(
        hovering("fluent set: Tool  action a { set s@et = saw }").unwrap().signature,
        "fluent set: Tool"
    );
    assert_eq!(hovering("invariant co@unt(at(_, _)) < 2").unwrap().signature, "count(fluent(_, x))");
    assert_eq!(hovering("steps indep@endent").unwrap().signature, "steps independent");
    assert_eq!(
        hovering(&format!("{FUNCTIONS} invariant pr@ice(saw) > 1")).unwrap().signature,
        "static price(Tool): number"
    );
}

#[test]
fn completion_knows_functions_amounts_and_copies() {
    let offers = |text: &str| offers(&format!("{FUNCTIONS}{text}"));
    assert_eq!(offers("static s(Tool): @"), "Resource Part Tool Level number");
    assert_eq!(offers("action a { set @"), "stock fitted");
    assert_eq!(offers("action a { add @"), "at");
    assert_eq!(offers("action a { del @"), "at stock fitted");
    assert_eq!(offers("action a(t: Tool, n: Level) { set fitted(mill) = @"), "t drill saw fitted");
    assert_eq!(
        offers("action a(t: Tool, n: Level) { forall m: Level. set stock = @"),
        "m n price stock count"
    );
    assert_eq!(offers("action a(t: Tool, n: Level) { duration 2 * @"), "n price count");
    assert_eq!(offers("action a { cost price(@"), "drill saw");
    assert_eq!(offers("action a { pre fits(@"), "drill saw fitted");
    assert_eq!(offers("action a { pre count(@"), "at fits price stock fitted");
    assert_eq!(
        offers("action a { set stock = 1 @"),
        "when pre add del cost forall set duration outcome fault"
    );
    assert_eq!(offers("initially fitted(mill) = @"), "drill saw");
    assert_eq!(offers("recipe r { pick @"), "new");
    assert_eq!(offers("recipe r { 3 @"), "of");
    assert_eq!(offers("recipe r { dispatch { 3 of { pick new p { make(@"), "p");
    assert!(offers("fluent f: Tool @").ends_with("property steps independent event faults"));
    assert_eq!(offers("invariant stock > 0  steps independent @"), offers("task t { } @"));
}

#[test]
fn the_plants_words_are_coloured_offered_and_explained() {
    let text =
        "fluent fault  action a { outcome ok { }  fault jam { add fault } }  event e { }  faults 2 per task";
    let keywords = classes(text).into_iter().filter(|(_, class)| *class == TokenClass::Keyword);
    assert_eq!(
        keywords.map(|(word, _)| word).collect::<Vec<_>>().join(" "),
        "fluent action outcome fault add event faults per task"
    );

    assert_eq!(offers("action a { fault jam { @"), "add del forall set");
    assert_eq!(offers("action a(p: Part) { outcome ok { del at(@"), "p");
    assert_eq!(offers("action a { pre true  fault jam { del at(_, _) @"), "when add del forall set");
    assert!(offers("action a { fault jam { } @").ends_with("duration outcome fault"));
    assert_eq!(offers("event e(r: Resource) { @"), "pre add del forall set");
    assert_eq!(offers("event e(r: Resource) { del @"), "at");
    assert!(offers("faults 2 @").split(' ').any(|word| word == "per"));
    assert_eq!(offers("faults 2 per task @"), offers("task t { } @"));

    let signature = |text| hovering(text).unwrap().signature;
    assert_eq!(signature("action a { fa@ult jam { } }"), "fault name { effects }");
    assert_eq!(signature("action a { out@come ok { } }"), "outcome name { effects }");
    assert_eq!(signature("event ja@m(r: Resource) { }"), "event jam(r: Resource)");
    assert_eq!(signature("event jam(r: Resource) { del at(_, @r) }"), "r: Resource");
    assert_eq!(signature("faults 1 p@er task"), "faults 1 per task");
}

#[test]
fn hover_gives_signature_comment_and_definition() {
    let found = hovering("invariant not a@t(_, _)").unwrap();
    assert_eq!((found.from, found.to), (14, 16));
    assert_eq!(found.signature, "fluent at(Part, Resource)");
    assert_eq!(found.documentation, "The part is on the resource. One at a time.");
    let definition = found.definition.unwrap();
    assert_eq!((definition.file.as_str(), definition.line, definition.column), ("vocabulary.cw", 6, 8));
    assert_eq!(hovering("invariant @ordered(").unwrap().documentation, "Asked for, and not yet shipped.");
}

#[test]
fn hover_knows_inferred_sorts_and_both_name_spaces() {
    let variable = hovering("invariant forall x. fits(@x)").unwrap();
    assert_eq!((variable.signature.as_str(), variable.definition.unwrap().column), ("x: Tool", 18));
    assert_eq!(hovering("task cut  recipe r { c@ut }").unwrap().signature, "task cut");
    assert_eq!(
        hovering("task cut  proc q { c@ut(_, _, _) }").unwrap().signature,
        "action cut(p: Part, t: Tool, r: Resource)"
    );
    assert_eq!(hovering("recipe r { pi@ck").unwrap().signature, "pick x { program }");
    assert_eq!(hovering("recipe r { unkno@wn }"), None);
}

#[test]
fn every_prefix_of_a_model_and_every_offset_is_safe() {
    let text = "action a { set f(é) = count(at(_, g(é))) + 1  duration 2 * h }  steps independent
        recipe r { dispatch { 3 of { pick new p { } } } }  map make(é) { pick 𝒳: Tool { test ∃q. at(q, mill) ∧ 1 ≤ 2; cut(é, 𝒳, _) }* } /* x";
    for (end, _) in text.char_indices() {
        let sources = [Source::new("a.cw", VOCABULARY), Source::new("b.cw", &text[..end])];
        let length = text[..end].encode_utf16().count() as u32;
        assert!(
            highlight(&sources, 1).iter().all(|stretch| stretch.from < stretch.to && stretch.to <= length)
        );
        for offset in [length / 2, length.saturating_sub(1), length, length + 9] {
            complete(&sources, 1, offset);
            assert!(hover(&sources, 1, offset).is_none_or(|found| found.to <= length));
        }
    }
    assert_eq!(highlight(&[], 3), []);
}
