//! What text is lowered to. Diagnostics are tested from outside, in `tests/mistakes`.

use super::ir::{self, Formula, FormulaKind, Program, ProgramKind, Term};
use crate::{Source, check};
use std::sync::Arc;

const BASE: &str = "
    sort Part  sort Level = 0..3  object door: Part
    fluent a  fluent b  fluent c  fluent on(Part, Part)  fluent wear(Level)
    action cut(p: Part)  action join(p: Part, q: Part)  task t  recipe r { t }
";

fn lower(text: &str, recipe: Option<&str>) -> Arc<ir::Model> {
    let checked = check(&[Source::new("base.cw", BASE), Source::new("case.cw", text)], recipe);
    checked.model.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics)).ir
}

/// Prints in prefix form, numbering variables as they are met, so that two with one name differ.
struct Printer<'m> {
    model: &'m ir::Model,
    seen: Vec<ir::VarId>,
}

impl Printer<'_> {
    fn term(&mut self, term: Term) -> String {
        match term {
            Term::Const(constant) => self.model.constants[constant].name.clone(),
            Term::Var(variable) => {
                if !self.seen.contains(&variable) {
                    self.seen.push(variable);
                }
                format!("v{}", self.seen.iter().position(|&seen| seen == variable).unwrap())
            }
        }
    }

    fn atom(&mut self, name: &str, terms: &[Term]) -> String {
        terms.iter().fold(name.to_owned(), |text, &term| format!("{text}:{}", self.term(term)))
    }

    fn binder(&mut self, variables: &[ir::VarId]) -> String {
        let model = self.model;
        let sort = |variable: ir::VarId| &model.sorts[model.variables[variable].sort].name;
        variables
            .iter()
            .map(|&variable| format!("{}/{} ", self.term(Term::Var(variable)), sort(variable)))
            .collect()
    }

    fn sum(&mut self, terms: &[(bool, Term)]) -> String {
        terms
            .iter()
            .map(|&(minus, term)| format!("{}[{}]", if minus { "-" } else { "+" }, self.term(term)))
            .collect()
    }

    fn formula(&mut self, formula: &Formula) -> String {
        let model = self.model;
        let (operator, parts): (String, Vec<&Formula>) = match &formula.kind {
            FormulaKind::Atom(id, terms) => return self.atom(&model.predicates[*id].name, terms),
            FormulaKind::Does(id, terms) => {
                let operator = &model.operators[*id];
                return self.atom(
                    &format!("{}_{}", if operator.is_task { "task" } else { "action" }, operator.name),
                    terms,
                );
            }
            FormulaKind::Compare(left, relation, right) => {
                return format!("{} {relation:?} {}", self.sum(left), self.sum(right));
            }
            FormulaKind::Not(body) => ("not ".into(), vec![body]),
            FormulaKind::And(parts) => ("and ".into(), parts.iter().collect()),
            FormulaKind::Or(parts) => ("or ".into(), parts.iter().collect()),
            FormulaKind::Implies(left, right) => ("-> ".into(), vec![left, right]),
            FormulaKind::Iff(left, right) => ("<-> ".into(), vec![left, right]),
            FormulaKind::Exists(variables, body) => {
                (format!("exists {}", self.binder(variables)), vec![body])
            }
            FormulaKind::Forall(variables, body) => {
                (format!("forall {}", self.binder(variables)), vec![body])
            }
            FormulaKind::SomeMove(body) => ("<> ".into(), vec![body]),
            FormulaKind::Mu(number, body) => (format!("mu{number} "), vec![body]),
            FormulaKind::Nu(number, body) => (format!("nu{number} "), vec![body]),
            other => return format!("{other:?}"),
        };
        format!("({operator}{})", parts.iter().map(|part| self.formula(part)).collect::<Vec<_>>().join(" "))
    }

    fn program(&mut self, program: &Program) -> String {
        let model = self.model;
        match &program.kind {
            ProgramKind::Call(id, terms) => self.atom(&model.operators[*id].name, terms),
            ProgramKind::Pick(variables, body) => {
                format!("(pick {}{})", self.binder(variables), self.program(body))
            }
            ProgramKind::Sequence(parts) => {
                format!("(; {})", parts.iter().map(|part| self.program(part)).collect::<Vec<_>>().join(" "))
            }
            ProgramKind::Star(body) => format!("(* {})", self.program(body)),
            other => format!("{other:?}"),
        }
    }
}

fn show(model: &ir::Model, formula: &Formula) -> String {
    Printer { model, seen: Vec::new() }.formula(formula)
}

fn property(text: &str) -> String {
    let model = lower(&format!("property p = {text}"), None);
    show(&model, &model.properties[0].formula)
}

fn mapping(text: &str) -> String {
    let model = lower(text, None);
    Printer { model: &model, seen: Vec::new() }.program(&model.mappings[ir::MappingId::FIRST].body)
}

#[test]
fn operators_bind_as_the_grammar_says() {
    assert_eq!(property("not a or b and c -> a -> b <-> c"), "(<-> (-> (or (not a) (and b c)) (-> a b)) c)");
    assert_eq!(property("a and exists n. wear(n) or b"), "(and a (exists v0/Level (or wear:v0 b)))");
    assert_eq!(property("<> a and b"), "(and (<> a) b)");
    assert_eq!(property("nu X. a and mu X. X"), "(nu0 (and a (mu1 FixpointVariable(1))))");
}

#[test]
fn symbols_from_papers_mean_the_same() {
    assert_eq!(
        property("νX. µ Y. (∀n. ∃p. ¬wear(n) ∧ on(p, p) ∨ n ≠ −1 → n ≤ 2 ↔ n ≥ 1) ∧ X ∧ Y"),
        property(
            "nu X. mu Y. (forall n. exists p. not wear(n) and on(p, p) or n != -1 -> n <= 2 <-> n >= 1) and X and Y"
        ),
    );
}

#[test]
fn numerals_are_told_from_subtractions_and_quantifier_dots() {
    assert_eq!(property("exists n: Level.3 < n-1"), "(exists v0/Level +[3] Less +[v0]-[1])");
    assert_eq!(property("exists n: Level. .30 < n - -5"), "(exists v0/Level +[0.3] Less +[v0]-[-5])");
    assert_eq!(property("-0.50 = 007"), "+[-0.5] Equal +[7]");
}

#[test]
fn a_wildcard_is_one_variable_around_the_whole_call() {
    assert_eq!(property("not loop(_)  define loop(p: Part) = on(p, p)"), "(not (exists v0/Part on:v0:v0))");
    assert_eq!(
        mapping("proc twice(p: Part) { cut(p); cut(p) }  map t { twice(_)* }"),
        "(* (pick v0/Part (; cut:v0 cut:v0)))"
    );
}

#[test]
fn macros_capture_nothing() {
    assert_eq!(
        mapping("proc pair(p: Part) { pick q { join(p, q) } }  map t { pick q { pair(q); pair(q) } }"),
        "(pick v0/Part (; (pick v1/Part join:v0:v1) (pick v2/Part join:v0:v2)))"
    );
    assert_eq!(
        property("exists door. under(door)  define under(p: Part) = on(door, p)"),
        "(exists v0/Part on:door:v0)"
    );
}

#[test]
fn sorts_come_from_positions_before_comparisons() {
    assert_eq!(
        property("exists n: Big. exists m. m = n and wear(m)  sort Big = 0..9"),
        "(exists v0/Big (exists v1/Level (and +[v1] Equal +[v0] wear:v1)))"
    );
    assert_eq!(
        property("above(2)  define above(n: Level) = exists m. m > n"),
        "(exists v0/Level +[v0] Greater +[2])"
    );
}

#[test]
fn does_in_a_define_follows_the_place_of_use() {
    let model = lower(
        "task cut(n: Level)  define d = exists x. does cut(x)  task u { pre d }  action v { pre d }",
        None,
    );
    let preconditions = model.operators.iter().flat_map(|operator| &operator.preconditions);
    let shown: Vec<_> = preconditions.map(|formula| show(&model, formula)).collect();
    assert_eq!(shown, ["(exists v0/Level task_cut:v0)", "(exists v0/Part action_cut:v0)"]);
}

#[test]
fn a_number_sort_holds_its_arguments_but_not_those_of_other_recipes() {
    let text = "
        sort Mm = number  static stocked(Mm)  task drill(d: Mm)  action bore(d: Mm) { pre d < 99  cost 98 }
        initially stocked({1, 1.0})
        define small(d: Mm) = d < 97  invariant small(2)
        proc unused { bore(3) }
        recipe proc deep(d: Mm) { drill(d); drill(4) }
        recipe one { drill(5) }
        recipe two { drill(6); deep(7) }
    ";
    let members = |recipe| {
        let model = lower(text, Some(recipe));
        let sort = model.sorts.iter().find(|sort| sort.name == "Mm").unwrap();
        sort.members.iter().map(|&member| model.constants[member].name.as_str()).collect::<String>()
    };
    assert_eq!(members("one"), "12345");
    assert_eq!(members("two"), "123467");
}

#[test]
fn sets_multiply_out_to_distinct_facts() {
    let model = lower("object lid: Part  initially on({door, lid}, {door, lid}), on(lid, door), a", None);
    assert_eq!(model.initially.len(), 5);
}

#[cfg(feature = "playground")]
#[test]
fn watches_use_defines_and_leave_the_model_as_it_was() {
    let model = lower(
        "sort Mm = number  static d(Mm)  define top(p: Part) = not on(_, p)  recipe s { t }",
        Some("s"),
    );
    let watches =
        ["top(door) and 8 > 7", "d(8)", "<> a", "a b", "on(x, x)", "d(9)", "recipe_turn"].map(String::from);
    let (extended, results) = super::check_watches(&model, &watches);
    assert_eq!(
        show(&extended, results[0].as_ref().unwrap()),
        "(and (not (exists v0/Part on:v0:door)) +[8] Greater +[7])"
    );
    assert_eq!(
        results.iter().map(Result::is_ok).collect::<Vec<_>>(),
        [true, false, false, false, false, false, true]
    );
    assert!(results[4].as_ref().unwrap_err().contains("`x`"));
    assert_eq!(
        format!("{:?}", (&extended.sorts, &extended.operators)),
        format!("{:?}", (&model.sorts, &model.operators))
    );
}
