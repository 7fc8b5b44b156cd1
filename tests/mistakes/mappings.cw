// Mappings, and the choice of a recipe.

// ---
map shipp { heat }  //~ error 5: there is no task named `shipp`; did you mean `ship`?

// ---
map heat { heat }  //~ error 5: `heat` is an action, not a task

// ---
recipe proc p { ship }
map p { heat }  //~ error 5: the left of a `map` needs a task, but `p` is a recipe proc

// ---
map make { cut(p, mill) }  //~ error 5: `make` takes 1 argument, but has 0 here

// ---
map make(5) { heat }  //~ error 10: a pattern holds only variables and `_`

// ---
task fit(t: Tool)
map make(x) ||| fit(x) { heat }  //~ error 21: argument 1 of `fit` is of sort `Tool`, but `x` is of sort `Part`

// ---
map ship = hot  //~ error 5: `ship` is a task, so it needs the other kind of `map`

// ---
map ordered(p) { heat }  //~ error 5: `ordered` is a recipe fluent, so it needs the other kind of `map`

// ---
map hot = true  //~ error 5: `hot` is a facility fluent, so it cannot be mapped

// ---
map fits(t) = true  //~ error 5: `fits` is a static, so it cannot be mapped

// ---
map precise(p) = hot  //~ error 5: `precise` already has a `map`, and a fluent has at most one

// ---
recipe fluent joined(Part, Part)
map joined(p, p) = hot  //~ error 15: `p` stands twice, but the variables of a fluent's `map` all differ

// ---
observed fluent clean
task t { pre clean }  //~ error 14: the observed fluent `clean` is read, but no `map` gives its value
invariant clean

// ---
recipe other { ship }  //~ error 8: the model has several recipes, so one must be chosen: `order`, `other`

// --- alone
task t  //~ error 1: the model has no recipe

// --- alone
task t
recipe first { t }
recipe second { u }  //~ error 8: the model has several recipes, so one must be chosen: `first`, `second`  //~ error 17: there is no task named `u`
