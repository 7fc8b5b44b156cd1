// Names and sorts.

// ---
invariant exists p. ordred(p)  //~ error 21: there is no fluent named `ordred`; did you mean `ordered`?
invariant ordred(door)

// ---
proc p { haet }  //~ error 10: there is no action named `haet`; did you mean `heat`?

// ---
fluent under(Prat)  //~ error 14: there is no sort named `Prat`; did you mean `Part`?
invariant under(door)

// ---
invariant fits(dril)  //~ error 16: there is no object or variable named `dril`; did you mean `drill`?

// ---
invariant fits(hammer)  //~ error 16: there is no object or variable named `hammer`

// ---
action a(p) { pre at(p, mill) }  //~ error 10: there is no sort named `p`

// ---
action a(Part) { pre at(Part, mill) }  //~ error 25: `Part` is a sort, not an object or variable

// ---
invariant exists p: Part. p  //~ error 27: `p` is a variable, not a formula

// ---
sort Part  //~ error 6: `Part` is already declared, as a sort

// ---
sort Resource  //~ error 6: `Resource` is built in, so it cannot be declared

// ---
fluent recipe_turn  //~ error 8: `recipe_turn` is built in, so it cannot be declared

// ---
static hot  //~ error 8: `hot` is already declared, as a facility fluent

// ---
define wear = true  //~ error 8: `wear` is already declared, as a facility fluent

// ---
proc heat { nop }  //~ error 6: `heat` is already declared, as an action

// ---
recipe proc ship { skip }  //~ error 13: `ship` is already declared, as a task

// ---
recipe order { ship }  //~ error 8: `order` is already declared, as a recipe

// ---
property p = true
property p = false  //~ error 10: `p` is already declared, as a property

// ---
object door: Tool  //~ error 8: `door` is already declared, as an object

// ---
resource mill { heat }  //~ error 10: `mill` is already declared, as a resource

// ---
resource saw { heat }  //~ error 10: `saw` is already declared, as an object

// ---
object lathe: Resource  //~ error 15: `object` cannot add to `Resource`

// ---
object high: Level  //~ error 14: `Level` is a sort of numerals, so it has no named objects

// ---
sort Size = {small, 10}  //~ error 21: a sort holds either names or numerals, not both
invariant exists s: Size. s = 10

// ---
sort Half = 0.5..2  //~ error 13: a range has whole numbers at its ends

// ---
action a(p: Part, p: Tool)  //~ error 19: `p` stands twice in this list

// ---
invariant forall p, p. ordered(p)  //~ error 21: `p` stands twice in this list

// ---
invariant at(door)  //~ error 11: `at` takes 2 arguments, but has 1 here

// ---
invariant hot(door)  //~ error 11: `hot` takes no arguments, but has 1 here

// ---
initially wear  //~ error 11: `wear` takes 1 argument, but has 0 here

// ---
invariant at(mill, door)  //~ error 14: argument 1 of `at` is of sort `Part`, but `mill` is of sort `Resource`

// ---
invariant fits(3)  //~ error 16: argument 1 of `fits` is of sort `Tool`, but `3` is a numeral

// ---
invariant wear(7)  //~ error 16: argument 1 of `wear` is of sort `Level`, which does not hold `7`

// ---
initially wear({1, 9})  //~ error 20: argument 1 of `wear` is of sort `Level`, which does not hold `9`

// ---
invariant exists x. fits(x) and ordered(x)  //~ error 41: argument 1 of `ordered` is of sort `Part`, but `x` is of sort `Tool`

// ---
action a(d: Mm) { pre wear(d) }  //~ error 28: argument 1 of `wear` is of sort `Level`, but `d` is of sort `Mm`

// ---
proc q(t: Tool) { nop }
proc p { pick x { q(x); cut(x, mill) } }  //~ error 29: argument 1 of `cut` is of sort `Part`, but `x` is of sort `Tool`

// ---
invariant exists x. true  //~ error 18: the sort of `x` cannot be worked out: it stands in no argument position

// ---
invariant exists x, y. x = y  //~ error 18: the sort of `x` cannot be worked out: it stands in no argument position

// ---
invariant exists n, m. wear(n) and m = n + 1  //~ error 21: the sort of `m` cannot be worked out: it stands in no argument position

// ---
invariant forall n: Level, d: Mm. exists x. x < n and x < d  //~ error 55: the sort of `x` cannot be worked out: it is compared with several sorts

// ---
invariant door = saw  //~ error 11: these cannot be compared: `door` is of sort `Part`, but `saw` is of sort `Tool`

// ---
invariant door = 1  //~ error 11: these cannot be compared: `door` is of sort `Part`, but `1` is a numeral

// ---
invariant drill < saw  //~ error 11: only numerals can be added or ordered, but `drill` is of sort `Tool`

// ---
invariant door + 1 = 2  //~ error 11: only numerals can be added or ordered, but `door` is of sort `Part`

// ---
invariant _ = door  //~ error 11: `_` can only be an argument

// ---
action a { add wear(_) }  //~ error 21: `_` cannot stand in an `add`

// ---
proc p { cut(door, self) }  //~ error 20: `self` can only stand in a resource's own block

// ---
action a { pre at(door, self) }  //~ error 25: `self` can only stand in a resource's own block

// ---
define here = at(p, mill)  //~ error 18: there is no object or variable named `p`
action a(p: Part) { pre here }

// ---
proc p { pick x { nop; cut(x, mill) }; cut(x, mill) }  //~ error 44: there is no object or variable named `x`

// ---
proc p { heat; p }  //~ error 16: `p` ends up calling itself, and a proc or a define may not

// ---
proc p { q }
proc q { p }  //~ error 10: `p` ends up calling itself, and a proc or a define may not
resource lathe { p; q }

// ---
define d = not d  //~ error 16: `d` ends up calling itself, and a proc or a define may not

// ---
proc p { hot }  //~ error 10: `hot` is a facility fluent, not an action

// ---
action a { pre heat }  //~ error 16: `heat` is an action, not a fluent

// ---
recipe proc p { heat }  //~ error 17: `heat` is an action, not a task

// ---
proc p { ship }  //~ error 10: `ship` is a task, not an action

// ---
proc q { heat }
recipe proc p { q }  //~ error 17: `q` is a proc, not a task
