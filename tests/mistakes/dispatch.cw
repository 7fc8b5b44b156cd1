// `pick new`, `N of` and `dispatch`.

// ---
recipe proc q { pick new t: Tool { ship } }  //~ error 26: `pick new` needs an open sort, but `t` is of sort `Tool`, which is closed

// ---
recipe proc q { pick new t { test fits(t) } }  //~ error 26: `pick new` needs an open sort, but `t` is of sort `Tool`, which is closed

// ---
resource arm { pick new p { cut(p, self) } }  //~ error 21: `pick new` cannot stand in a resource

// ---
proc grab { pick new p { cut(p, _) } }
resource arm { grab }  //~ error 16: `pick new` cannot stand in a resource

// ---
recipe proc q { pick fresh p { make(p) } }  //~ error 22: an object that is not in use is chosen with `pick new`

// ---
recipe proc q { 0 of { ship } }  //~ error 17: the number of copies is a whole numeral, at least 1

// ---
recipe proc q { -2 of { ship } }  //~ error 17: the number of copies is a whole numeral, at least 1

// ---
recipe proc q { 2.5 of { ship } }  //~ error 17: the number of copies is a whole numeral, at least 1

// ---
recipe proc q(n: Level) { n of { ship } }  //~ error 27: the number of copies is a whole numeral, at least 1

// ---
recipe proc q { 3 { ship } }  //~ error 19: expected `of`, found `{`

// ---
recipe proc q { 3 of ship }  //~ error 22: expected `{`, found `ship`

// ---
recipe proc q { 3 times { ship } }  //~ error 17: expected a program, found `3`

// ---
recipe proc q { dispatch ship || ship }  //~ error 17: the branches of a `dispatch` stand in braces

// ---
resource arm { dispatch { heat || heat } }  //~ error 16: `dispatch` is for recipes, so it cannot stand in a resource

// ---
map ship { dispatch { heat || heat } }  //~ error 12: `dispatch` is for recipes, so it cannot stand in a `map`

// ---
proc q { dispatch { heat || heat } }  //~ error 10: `dispatch` is for recipes, so it cannot stand in a proc

// ---
recipe proc q { ship ||| (ship; dispatch { ship || ship }) }  //~ error 33: `dispatch` cannot stand under `|||`

// ---
recipe proc both { dispatch { ship || ship } }
recipe proc outer { both }
recipe proc q { outer ||| ship }  //~ error 17: `dispatch` cannot stand under `|||`
