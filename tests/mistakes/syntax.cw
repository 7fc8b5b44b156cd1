// Text that does not follow the grammar.

// ---
proc p { heat; heat || heat }  //~ error 21: `;` and `||` have no precedence, so they need brackets: write `(heat; heat) || heat` or `heat; (heat || heat)`

// ---
proc p { heat | bore(1) ||| heat }  //~ error 25: `|` and `|||` have no precedence, so they need brackets: write `(heat | bore(1)) ||| heat` or `heat | (bore(1) ||| heat)`

// ---
proc p { heat | heat; }  //~ error 21: a `;` can end a sequence, but not parts joined by `|`

// ---
proc p {
  heat
  heat  //~ error 3: expected `;`, found `heat`
}

// ---
proc p { heat;; heat }  //~ error 15: expected a program, found `;`

// ---
proc p { (heat | heat }  //~ error 10: this `(` is never closed
action later

// ---
proc p { heat; heat  //~ error 8: this `{` is never closed
action later

// ---
proc p { heat } }  //~ error 17: expected a declaration, found `}`

// ---
action a {  //~ error 10: this `{` is never closed
  pre hot
action b { pre hot }

// ---
action a { pre hot and }  //~ error 24: expected a formula, found `}`

// ---
action a { pre (hot and hot }  //~ error 16: this `(` is never closed

// ---
action a { pre hot; add wear(1) }  //~ error 19: expected `pre`, `add`, `del`, `set`, `cost`, `duration` or `}`, found `;`

// ---
action a { pre hot, fits(saw) }  //~ error 19: expected `pre`, `add`, `del`, `set`, `cost`, `duration` or `}`, found `,`

// ---
action a { add wear(1) and wear(2) }  //~ error 24: expected `pre`, `add`, `del`, `set`, `cost`, `duration` or `}`, found `and`

// ---
action a { add not wear(1) }  //~ error 16: expected a fluent, found `not`

// ---
action a { post hot }  //~ error 12: expected `pre`, `add`, `del`, `set`, `cost`, `duration` or `}`, found `post`

// ---
action a { forall n. pre wear(n) }  //~ error 22: expected `add`, `del` or `set`, found `pre`

// ---
action a(p: Part { pre at(p, _) }  //~ error 18: expected `,` or `)`, found `{`
proc p { a(door) }

// ---
action a()  //~ error 9: a name without arguments takes no brackets

// ---
action a(n: Level) { add wear(n + 1) }  //~ error 33: an argument is one name, numeral, function's value or `_`

// ---
invariant at(top(door), mill)  //~ error 14: there is no fluent named `top`

// ---
invariant exists p at(p, mill)  //~ error 20: expected `.` after the variables, found `at`

// ---
invariant wear(1) = 2  //~ error 11: `wear` is not a function: it is true or false, and has no value

// ---
invariant forall n: Level. 0 < n < 2  //~ error 34: comparisons cannot be chained

// ---
invariant 1 + 2  //~ error 15: expected a comparison such as `=` or `<`, but the text ends here

// ---
invariant hot $ hot  //~ error 15: the character `$` has no meaning here

// ---
invariant fits("saw")  //~ error 16: the character `"` has no meaning here

// ---
flunet cold  //~ error 1: expected a declaration, found `flunet`; did you mean `fluent`?
invariant cold

// ---
fluent cold;  //~ error 12: expected a declaration, found `;`

// ---
fluent  //~ error 1: expected a name, but the declaration ends here
action a

// ---
observed cold  //~ error 10: expected `fluent` after `observed`, found `cold`

// ---
observed fluent cold next hot  //~ error 22: expected a declaration, found `next`

// ---
strict belt { heat }  //~ error 8: expected `resource` after `strict`, found `belt`

// ---
sort Empty = {}  //~ error 15: expected a name or a numeral, found `}`

// ---
sort Size = small, large  //~ error 13: expected `{a, b}`, a range such as `0..3`, or `number`, found `small`
invariant exists s: Size. s = small

// ---
object lid  //~ error 8: expected `:` and the object's sort, but the declaration ends here
invariant at(lid, mill)

// ---
fluent depth(number)  //~ error 14: `number` is not a sort itself

// ---
fluent busy(resource)  //~ error 13: the sort of resources is `Resource`: letter case counts

// ---
recipe second(p: Part) { ship }  //~ error 14: expected `{`, found `(`

// ---
initially not hot  //~ error 11: `initially` lists only what is true

// ---
initially at(_, mill)  //~ error 14: `_` cannot stand in `initially`

// ---
proc p { if hot { heat } else heat }  //~ error 31: expected `{`, found `heat`

// ---
proc p { bore(5mm) }  //~ error 16: `mm` cannot follow a numeral

// ---
fluent is-cold  //~ error 10: a name cannot have `-` in it

// ---
fluent cold /* and the rest  //~ error 13: this comment is never closed

// ---
action a { pre cold /* and the rest }  //~ error 21: this comment is never closed
fluent cold

// ---
action a {
  pre hot and or hot  //~ error 15: expected a formula, found `or`
  add wear(1
}
proc p {
  heat; ;  //~ error 9: expected a program, found `;`
  bore(1,);  //~ error 10: expected a name or a numeral, found `)`
  heat
}
invariant cold  //~ error 11: there is no fluent named `cold`
