//! Procs and defines. Each is checked once on its own, and only a sound one is expanded, so that an error
//! in it is reported where it is, and once.

use super::checker::{Checker, MacroState};
use super::frame::{Binding, Frame};
use super::ir::Term;
use super::place::Place;
use crate::diagnostic::Problem;
use crate::syntax::ast::{DeclarationKind, Head, Name};

impl<'a> Checker<'a> {
    /// Checks the macro that is the declaration at `index`, unless that has been done or begun.
    pub fn check_macro(&mut self, index: usize) -> MacroState {
        if let Some(&state) = self.macro_states.get(&index) {
            return state;
        }
        self.macro_states.insert(index, MacroState::BeingChecked);
        let declaration = &self.syntax.declarations[index];
        let faults = self.faults;
        let frame = |place| Frame { place, muted: declaration.damaged, ..Frame::default() };
        self.discarding(|checker| match &declaration.kind {
            DeclarationKind::Define { head, body } => checker.in_frame(frame(Place::Define), |checker| {
                checker.bind_params(head);
                checker.formula(body);
            }),
            DeclarationKind::Proc { for_recipes, head, body } => {
                checker.in_frame(
                    frame(if *for_recipes { Place::RecipeProc } else { Place::Proc }),
                    |checker| {
                        checker.bind_params(head);
                        checker.program(body);
                    },
                );
            }
            _ => {}
        });
        let is_sound = self.faults == faults && !declaration.damaged;
        let state = if is_sound { MacroState::Sound } else { MacroState::Broken };
        self.macro_states.insert(index, state);
        state
    }

    /// Lowers a macro's body in a frame that sees only its parameters. The call counts as a level of
    /// nesting, since it takes stack here.
    pub fn expand<T>(
        &mut self,
        (index, head): (usize, &'a Head),
        call: &'a Name,
        arguments: &[Term],
        lower: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        let state = self.check_macro(index);
        if state == MacroState::BeingChecked {
            self.error(|_| {
                Problem::error(
                    call.span,
                    format!("`{call}` ends up calling itself, and a proc or a define may not"),
                )
                .hint("repeat a program with `*` or `while`")
            });
            return None;
        }
        if state == MacroState::Broken || arguments.len() != head.params.len() || self.exhausted {
            self.faults += 1;
            return None;
        }
        let bindings = head.params.iter().zip(arguments).filter_map(|(param, &term)| {
            let declared = self.known_sort(&param.sort);
            let name =
                param.name.as_ref().or((declared == super::symbols::UNKNOWN_SORT).then_some(&param.sort))?;
            Some(Binding { name, term, declared: Some(declared) })
        });
        let frame = Frame {
            place: self.frame.place,
            muted: self.frame.muted,
            aside: self.frame.aside,
            in_lockstep: self.frame.in_lockstep,
            outermost_call: self.frame.outermost_call.or(Some(call)),
            bindings: bindings.collect(),
            variables_in_scope: self.frame.variables_in_scope,
            ..Frame::default()
        };
        Some(self.in_frame(frame, lower))
    }
}
