// Functions, counts and amounts.

// ---
fluent load(Part): number  //~ error 20: only a static may have the value sort `number`

// ---
recipe fluent load: number  //~ error 21: only a static may have the value sort `number`

// ---
observed fluent grade(Part): Level  //~ error 17: an observed fluent cannot be a function

// ---
fluent held: Part next does heat  //~ error 24: a function has no `next`

// ---
fluent door: Part  //~ error 8: a function without parameters cannot share the name `door` with an object

// ---
static mill: Level  //~ error 8: a function without parameters cannot share the name `mill` with a resource

// ---
fluent held(Resource) -> Part  //~ error 23: the sort of a function's value stands after `:`

// ---
fluent held(Resource): Prat  //~ error 24: there is no sort named `Prat`; did you mean `Part`?

// ---
static size(number): Level  //~ error 13: `number` is not a sort itself

// ---
initially fits(drill) = 3  //~ error 11: `fits` is not a function: it is true or false, and has no value

// ---
initially stock = 2  //~ error 11: `stock` is given two values, `3` and `2`

// ---
initially place(door) = mill, place(door, lathe)  //~ error 31: `place(door)` is given two values, `mill` and `lathe`
resource lathe { }

// ---
initially place(door)  //~ error 11: `place(door)` is a function's entry, not a fact: its value is missing

// ---
initially place(door, mill) = mill  //~ error 11: `place` takes 1 argument, but has 2 here

// ---
initially place(door) = saw  //~ error 25: the value of `place` is of sort `Resource`, but `saw` is of sort `Tool`

// ---
initially spare(drill) = {saw, drill}  //~ error 26: a value in `initially` is one object or one numeral

// ---
initially spare(drill) = spare(saw)  //~ error 31: a value in `initially` is one object or one numeral

// ---
initially wear(stock)  //~ error 16: a function's value cannot stand in `initially`

// ---
initially price(drill) = saw  //~ error 26: the value of `price` is of sort `number`, but `saw` is of sort `Tool`

// ---
fluent spent: Level  initially spent = 7  //~ error 40: the value of `spent` is of sort `Level`, which does not hold `7`

// ---
invariant place(door)  //~ error 11: `place(door)` is a function's entry, not a fact: its value is missing

// ---
invariant stock  //~ error 11: `stock` is a function's entry, not a fact: its value is missing

// ---
invariant place(door, mill, mill)  //~ error 11: `place` takes 2 arguments with its value, but has 3 here

// ---
invariant place(door, mill) = mill  //~ error 11: `place` takes 1 argument, but has 2 here

// ---
invariant place = mill  //~ error 11: `place` takes 1 argument, but has 0 here

// ---
invariant place(_) = mill  //~ error 17: `_` cannot stand in the arguments of a value

// ---
invariant place(door) = _  //~ error 25: `_` can only be an argument

// ---
invariant place(door) = saw  //~ error 11: these cannot be compared: `place(door)` is of sort `Resource`, but `saw` is of sort `Tool`

// ---
invariant place(door) < 3  //~ error 11: only numerals can be added or ordered, but `place(door)` is of sort `Resource`

// ---
invariant at(door) = mill  //~ error 11: `at` is not a function: it is true or false, and has no value

// ---
invariant hot = 1  //~ error 11: `hot` is a facility fluent, not an object or variable

// ---
invariant fits(place(door))  //~ error 16: argument 1 of `fits` is of sort `Tool`, but `place(door)` is of sort `Resource`

// ---
invariant plaec(door) = mill  //~ error 11: there is no fluent named `plaec`; did you mean `place`?

// ---
invariant stock * 2 < 5  //~ error 17: only a `cost` or a `duration` can multiply

// ---
invariant place(door) = none  //~ error 25: there is no object or variable named `none`

// ---
invariant exists n. price(saw, n)  //~ error 18: the sort of `n` cannot be worked out: `number` is no sort for a variable

// ---
invariant exists n. price(saw) = n  //~ error 18: the sort of `n` cannot be worked out: `number` is no sort for a variable

// ---
invariant price(saw, drill)  //~ error 22: argument 2 of `price` is of sort `number`, but `drill` is of sort `Tool`

// ---
invariant bore_(stock)  //~ error 17: argument 1 of `bore_` is of sort `Mm`, but `stock` is of sort `Level`
define bore_(d: Mm) = true

// ---
task t(p: Part) { pre place(p) = mill }  //~ error 23: a task cannot read `place`, which is a facility fluent

// ---
action a(p: Part) { pre fits(wanted(p)) }  //~ error 30: an action cannot read `wanted`, which is a recipe fluent

// ---
map make(place(p)) { }  //~ error 10: a pattern holds only variables and `_`

// ---
invariant count(at(_, _))  //~ error 11: a `count` is a number, so it cannot stand as a formula

// ---
invariant count(at(_, _), hot) < 2  //~ error 11: `count` takes one atom

// ---
invariant count(3) < 2  //~ error 11: `count` takes one atom

// ---
invariant count(precise(_)) < 2  //~ error 17: `count` cannot take `precise`, which is an observed fluent

// ---
invariant count(free(_)) < 2  //~ error 17: `count` cannot take `free`, which is a define
define free(p: Part) = true

// ---
invariant count(at(_)) < 2  //~ error 17: `at` takes 2 arguments, but has 1 here

// ---
invariant count(at(_, mill)) = door  //~ error 11: these cannot be compared: `count(at(_, mill))` is a numeral, but `door` is of sort `Part`

// ---
invariant wear(count(at(_, _)))  //~ error 16: a `count` cannot be an argument

// ---
task t { pre count(at(_, _)) < 2 }  //~ error 20: a task cannot read `at`, which is a facility fluent

// ---
action a(p: Part) { add place(p, mill) }  //~ error 25: `place` is a function, so it cannot stand in an `add`

// ---
action a(p: Part) { add place(p) = mill }  //~ error 34: `=` cannot stand in `add`

// ---
action a { add stock(1) when at(_, _) }  //~ error 16: `stock` is a function, so it cannot stand in an `add`

// ---
action a(p: Part) { add at(p, mill), place(p, mill) }  //~ error 38: `place` is a function, so it cannot stand in an `add`

// ---
action a(p: Part) { del place(p) }  //~ error 25: `place(p)` is a function's entry, not a fact: its value is missing

// ---
action a(p: Part) { del place(p) = mill }  //~ error 34: `=` cannot stand in `del`

// ---
action a(p: Part) { place(p) = mill }  //~ error 21: a function gets its new value with `set`

// ---
action a { stock := 2 }  //~ error 12: a function gets its new value with `set`

// ---
action a { set stock := 2 }  //~ error 22: `:=` is written `=` here

// ---
action a { set stock += 1 }  //~ error 22: there is no `+=`: a `set` states the whole new value

// ---
action a { forall p. place(p) = mill }  //~ error 22: a function gets its new value with `set`

// ---
action a(p: Part) { set place(p) = mill, stock = 1 }  //~ error 40: each value has a `set` of its own

// ---
action a(p: Part) { set place(p, mill) }  //~ error 25: this `set` has no `=` and no value

// ---
action a(p: Part) { set at(p) = mill }  //~ error 25: `at` is not a function: it is true or false, and has no value

// ---
action a(p: Part) { set at(p, mill) = true }  //~ error 39: `true` is no value

// ---
action a(p: Part) { set at(p, mill) = false }  //~ error 39: `false` is no value

// ---
action a { set price(saw) = 3 }  //~ error 16: an action cannot change `price`, which is a static

// ---
action a(p: Part) { set wanted(p) = saw }  //~ error 25: an action cannot change `wanted`, which is a recipe fluent

// ---
task t { set stock = 1 }  //~ error 14: a task cannot change `stock`, which is a facility fluent

// ---
action a { set place(_) = mill }  //~ error 22: `_` cannot stand in the arguments of a `set`

// ---
action a(p: Part) { set place(p) = _ }  //~ error 36: `_` can only be an argument

// ---
action a(p: Part) { set place(p) = saw }  //~ error 36: the value of `place` is of sort `Resource`, but `saw` is of sort `Tool`

// ---
action a(p: Part) { set place(p) = stock + 1 }  //~ error 36: the value of `place` is of sort `Resource`, so it cannot be a sum or a count

// ---
action a(p: Part) { set stock = p }  //~ error 33: the value of `stock` is of sort `Level`, but `p` is of sort `Part`

// ---
action a(p: Part) { set stock = stock + p }  //~ error 41: only numerals can be added or ordered, but `p` is of sort `Part`

// ---
action a { set stock = 4 }  //~ error 24: the value of `stock` is of sort `Level`, which does not hold `4`

// ---
action a { set stock = stock * 2 }  //~ error 30: only a `cost` or a `duration` can multiply

// ---
map ship { set stock = 1 }  //~ error 12: a program cannot change or compare a value by itself

// ---
map ship { stock = 1; heat }  //~ error 12: a program cannot change or compare a value by itself

// ---
set stock = 1  //~ error 1: expected a declaration, found `set`

// ---
action a { cost stock }  //~ error 17: a `cost` cannot read `stock`, which is a fluent

// ---
action a(p: Part) { duration count(at(p, _)) }  //~ error 30: a `duration` cannot read `at`, which is a fluent

// ---
fluent fitted: Tool  action a { cost price(fitted) }  //~ error 44: a `cost` cannot read `fitted`, which is a fluent

// ---
action a(t: Tool) { cost 2 * t }  //~ error 30: a `cost` is a number, but `t` is of sort `Tool`

// ---
action a(t: Tool) { cost spare(t) }  //~ error 26: a `cost` is a number, but `spare(t)` is of sort `Tool`

// ---
action a { cost price(_) }  //~ error 23: `_` cannot stand in the arguments of a value

// ---
action a { duration -1 }  //~ error 21: a duration cannot be negative

// ---
action a { duration 1  duration 2 }  //~ error 24: an action has at most one `duration`

// ---
task t { duration 1 }  //~ error 10: a task has no `duration`

// ---
action a(n: Level) { cost 2 * (n + 1) }  //~ error 31: a `cost` has no brackets

// ---
action a(n: Level) { cost n / 2 }  //~ error 29: the character `/` has no meaning here

// ---
action a { duration = 2 }  //~ error 21: nothing stands between `duration` and its amount

// ---
action a { duraton 2 }  //~ error 12: expected `pre`, `add`, `del`, `set`, `cost`, `duration` or `}`, found `duraton`; did you mean `duration`?

// ---
action a { duration }  //~ error 21: expected a numeral, a parameter or a static function, found `}`

// ---
steps independant  //~ error 1: expected a declaration, found `steps`
