// Ways of writing from other tools.

// ---
proc p { hot?; heat }  //~ error 10: `hot?` is written `test hot` here

// ---
proc p { (hot and not fits(saw))?; heat }  //~ error 10: `(hot and not fits(saw))?` is written `test (hot and not fits(saw))` here

// ---
proc p { π x. cut(x, mill) }  //~ error 10: `π x. …` is written `pick x { … }` here

// ---
proc p { (πx. cut(x, mill))* }  //~ error 11: `π x. …` is written `pick x { … }` here

// ---
proc p { pick x. cut(x, mill) }  //~ error 16: `pick x. …` is written `pick x { … }` here

// ---
invariant hot && fits(saw)  //~ error 15: `&&` is written `and` here

// ---
invariant hot || fits(saw)  //~ error 15: `||` joins programs: between formulas, write `or`

// ---
proc p { test hot || fits(saw) }  //~ error 22: `fits` is a static, not an action

// ---
invariant drill == saw  //~ error 17: `==` is written `=` here

// ---
invariant drill <> saw  //~ error 17: "not equal" is written `!=` here

// ---
invariant !hot  //~ error 11: `!` is written `not` here

// ---
invariant hot => fits(saw)  //~ error 15: `=>` is written `->` here

// ---
define ready :- hot  //~ error 14: there are no `:-` rules: write `define name(x: Sort) = formula`

// ---
ready(X) :- at(X, mill), hot.  //~ error 10: there are no `:-` rules: write `define name(x: Sort) = formula`

// ---
% a remark  //~ error 1: a comment starts with `//` here, not `%`

// ---
# a remark  //~ error 1: a comment starts with `//` here, not `#`

// ---
proc p {
  if hot then heat  //~ error 10: there is no `then` here: write `if condition { … } else { … }`
  else bore(1)
  endIf
}

// ---
proc p { while hot do heat endWhile }  //~ error 20: there is no `do` here: write `while condition { … }`

// ---
proc p { if hot { heat } endIf }  //~ error 26: there is no `endIf` here: write `if condition { … } else { … }`

// ---
proc p { heat; nil }  //~ error 16: there is no `nil` here: the empty program is `skip`

// ---
proc p { bore(0,5) }  //~ error 16: `bore` takes 1 argument, but has 2 here; a decimal is written with a point, as in `0.5`, not with a comma

// ---
action a { cost 0,5 }  //~ error 18: a decimal is written with a point, as in `0.5`, not with a comma

// ---
invariant 0,5 < 1  //~ error 12: a decimal is written with a point, as in `0.5`, not with a comma

// ---
task pick(p: Part)  //~ error 6: `pick` is a keyword, so it cannot be a name
recipe proc twice { pick(door); pick(door) }
map pick(p) { heat }

// ---
action test  //~ error 8: `test` is a keyword, so it cannot be a name
resource rig { test* }

// ---
fluent next(Part)  //~ error 8: `next` is a keyword, so it cannot be a name
invariant next(door)

// ---
action a(object: Part) { pre at(object, mill) }  //~ error 10: `object` is a keyword, so it cannot be a name

// ---
sort Stage = {pre, post}  //~ error 15: `pre` is a keyword, so it cannot be a name

// ---
invariant Hot  //~ error 11: there is no fluent named `Hot`; letter case counts: did you mean `hot`?

// ---
fluent under(part)  //~ error 14: there is no sort named `part`; letter case counts: did you mean `Part`?

// ---
invariant True  //~ error 11: there is no fluent named `True`; letter case counts: did you mean `true`?

// ---
invariant hot AND fits(saw)  //~ error 15: `AND` is written `and`: letter case counts

// ---
invariant NOT hot  //~ error 11: `NOT` is written `not`: letter case counts

// ---
Sort Colour = {red}  //~ error 1: `Sort` is written `sort`: letter case counts
fluent painted(Colour)

// ---
proc p { If hot { heat } }  //~ error 10: `If` is written `if`: letter case counts
