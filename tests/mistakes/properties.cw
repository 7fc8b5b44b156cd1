// The µ-calculus.

// ---
invariant <> hot  //~ error 11: `<>` can only stand in a property, not in an invariant

// ---
action a { pre mu X. hot or <> X }  //~ error 16: `mu` can only stand in a property, not in an action

// ---
define soon = <> hot  //~ error 15: `<>` can only stand in a property, not in a define

// ---
property p = forall x. [] ordered(x)  //~ error 24: `[]` cannot stand inside a quantifier

// ---
property p = exists x. mu X. ordered(x) or <> X  //~ error 24: `mu` cannot stand inside a quantifier

// ---
property p = nu X. forall x. ordered(x) and X  //~ error 45: the fixpoint variable `X` cannot stand inside a quantifier

// ---
property p = mu X. not X  //~ error 24: the fixpoint variable `X` stands under an odd number of negations

// ---
property p = nu X. [] X -> hot  //~ error 23: the fixpoint variable `X` stands under an odd number of negations

// ---
property p = nu X. not mu Y. X or Y  //~ error 30: the fixpoint variable `X` stands under an odd number of negations

// ---
property p = nu X. hot <-> X  //~ error 28: the fixpoint variable `X` cannot stand under `<->`

// ---
property p = (mu X. hot) or X  //~ error 29: there is no fluent named `X`

// ---
property p = ordered(x)  //~ error 22: there is no object or variable named `x`
