// Who may read, change and call what.

// ---
task t { pre hot }  //~ error 14: a task cannot read `hot`, which is a facility fluent

// ---
recipe fluent f next hot  //~ error 22: a recipe fluent's `next` cannot read `hot`, which is a facility fluent

// ---
recipe proc p { test hot }  //~ error 22: a recipe proc cannot read `hot`, which is a facility fluent

// ---
action a { pre ordered(door) }  //~ error 16: an action cannot read `ordered`, which is a recipe fluent

// ---
action a { pre precise(door) }  //~ error 16: an action cannot read `precise`, which is an observed fluent

// ---
fluent f next ordered(door)  //~ error 15: a facility fluent's `next` cannot read `ordered`, which is a recipe fluent

// ---
constraint ordered(door)  //~ error 12: a constraint cannot read `ordered`, which is a recipe fluent

// ---
resource lathe { test ordered(door) }  //~ error 23: a resource cannot read `ordered`, which is a recipe fluent

// ---
proc p { while ordered(door) { heat } }  //~ error 16: a proc cannot read `ordered`, which is a recipe fluent

// ---
map ship { test precise(door) }  //~ error 17: a `map` cannot read `precise`, which is an observed fluent

// ---
map ordered(p) = precise(p)  //~ error 18: a `map` cannot read `precise`, which is an observed fluent

// ---
action a { pre recipe_turn }  //~ error 16: an action cannot read `recipe_turn`, which is a built-in fluent

// ---
define warm = hot
define ready = warm and warm
action a { pre ready }
task t { pre ready }  //~ error 14: a task cannot read `hot`, which is a facility fluent

// ---
define heating = does heat
action a { pre heating }
invariant heating  //~ error 11: `does` cannot stand in an invariant

// ---
define heating = does heat
task t { pre heating }  //~ error 14: `heat` is an action, not a task

// ---
task t { pre does heat }  //~ error 19: `heat` is an action, not a task

// ---
action a { pre does ship }  //~ error 21: `ship` is a task, not an action

// ---
proc p { heat }
action a { pre does p }  //~ error 21: `does` needs an action, but `p` is a proc

// ---
recipe proc p { test does ship }  //~ error 22: `does` cannot stand in a recipe proc

// ---
resource lathe { test does heat }  //~ error 23: `does` cannot stand in a resource

// ---
map ship { test does heat }  //~ error 17: `does` cannot stand in a `map`

// ---
property p = does heat  //~ error 14: `does` cannot stand in a property

// ---
task t { add at(door, mill) }  //~ error 14: a task cannot change `at`, which is a facility fluent

// ---
task t { add precise(door) }  //~ error 14: a task cannot change `precise`, which is an observed fluent

// ---
action a { del ordered(door) }  //~ error 16: an action cannot change `ordered`, which is a recipe fluent

// ---
action a { add fits(saw) }  //~ error 16: an action cannot change `fits`, which is a static

// ---
define d = hot
action a { add d }  //~ error 16: an action cannot change `d`, which is a define

// ---
action a { add hot }  //~ error 16: `hot` has a `next`, so it cannot stand in `add` or `del`

// ---
initially precise(door)  //~ error 11: `initially` cannot list `precise`, which is an observed fluent

// ---
define d = hot
initially d  //~ error 11: `initially` cannot list `d`, which is a define

// ---
recipe proc p { nop }  //~ error 17: `nop` is an idle step of the facility, so it cannot stand in a recipe proc

// ---
recipe proc p { any }  //~ error 17: `any` is for the body of a `map`, so it cannot stand in a recipe proc

// ---
resource lathe { any(heat) }  //~ error 18: `any` is for the body of a `map`, so it cannot stand in a resource

// ---
proc free { any* }
map ship { free }
resource lathe { free }  //~ error 18: `any` is for the body of a `map`, so it cannot stand in a resource

// ---
proc q { heat }
proc p { any(q) }  //~ error 14: `any` needs an action, but `q` is a proc

// ---
task t { cost 1 }  //~ error 10: a task has no `cost`

// ---
action a { cost 1  cost 2 }  //~ error 20: an action has at most one `cost`

// ---
action a { cost -1 }  //~ error 17: a cost cannot be negative
