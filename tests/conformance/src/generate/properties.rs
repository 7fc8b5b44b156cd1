//! Random formulas of the µ-calculus, and the three winning conditions written as such.

use super::formulas::Place;
use super::writer::Writer;

/// The fixpoint variables that may stand here, and those that may under one more negation.
#[derive(Clone, Default)]
struct Usable {
    now: Vec<String>,
    negated: Vec<String>,
}

impl Writer {
    pub fn properties(&mut self) {
        let duties: String = self.duties.iter().map(|duty| format!(" and {duty}")).collect();
        for (name, more) in [
            ("realizable", ""),
            ("stuck_free", " and (recipe_final or <> true)"),
            ("can_finish", " and (recipe_final or <> Y)"),
        ] {
            let ok = format!("(recipe_final -> facility_final){duties}{more}");
            self.line(format!(
                "property {name} = nu X. mu Y. (recipe_turn and {ok} and [] X) or (facility_turn and <> Y)"
            ));
        }
        let (p, q) = (self.sentence(), self.sentence());
        let familiar = self.one_of(&[
            format!("nu X. {p} and [] X"),
            format!("mu X. {p} or <> X"),
            format!("mu X. {p} or ([] X and <> true)"),
            format!("nu X. mu Y. <> (({p} and X) or Y)"),
            format!("nu X. (mu Y. {p} or <> Y) and [] X"),
            format!("mu X. nu Y. ({p} and [] Y) or ({q} and <> X)"),
            format!("nu X. mu Y. nu Z. ({p} and <> X) or ({q} and [] Y) or (facility_turn and <> Z)"),
        ]);
        self.line(format!("property familiar = {familiar}"));
        for index in 0..2 {
            let formula = self.fixpoint(&Usable::default(), 5);
            self.line(format!("property random{index} = {formula}"));
        }
    }

    fn sentence(&mut self) -> String {
        if self.chance(30) {
            return self.one_of(&["recipe_turn", "facility_turn", "recipe_final", "facility_final"]);
        }
        self.formula(Place::ALL, &Vec::new(), 2)
    }

    fn fixpoint(&mut self, usable: &Usable, depth: u32) -> String {
        let (name, mut inner) = (self.new_variable("X"), usable.clone());
        inner.now.push(name.clone());
        format!("({} {name}. {})", self.one_of(&["mu", "nu"]), self.modal(&inner, depth - 1))
    }

    fn modal(&mut self, usable: &Usable, depth: u32) -> String {
        if depth == 0 {
            let variable = self.any(&usable.now).filter(|_| self.chance(60));
            let guard = self.one_of(&["<> ", "[] ", "<> ", "[] ", ""]);
            return variable.map_or_else(|| self.sentence(), |name| format!("({guard}{name})"));
        }
        let flipped = Usable { now: usable.negated.clone(), negated: usable.now.clone() };
        let depth = depth - 1;
        match self.between(0, 13) {
            0..=1 => format!("({} {})", self.one_of(&["<>", "[]"]), self.modal(usable, depth)),
            2..=4 => self.fixpoint(usable, depth + 1),
            5 => format!("(not {})", self.modal(&flipped, depth)),
            6 => format!("({} -> {})", self.modal(&flipped, depth), self.modal(usable, depth)),
            7 if self.chance(30) => {
                format!("({} <-> {})", self.sentence(), self.modal(&Usable::default(), depth))
            }
            7..=9 => {
                format!("({} {} {})", self.sentence(), self.one_of(&["and", "or"]), self.modal(usable, depth))
            }
            _ => {
                let left = self.modal(usable, depth);
                format!("({left} {} {})", self.one_of(&["and", "or"]), self.modal(usable, depth))
            }
        }
    }
}
