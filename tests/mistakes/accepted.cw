// Unusual, but right.

// ---
invariant ∀p. ¬ordered(p) ∨ (∃n. wear(n) ∧ n ≠ 1 ∧ n ≤ 3 ∧ n ≥ −1) → hot ↔ hot
property a = νX. µY. (hot ∧ [] X) ∨ <> Y
property b = ν X. μ Y. □X ∨ ◇Y
proc p { heat ∥ heat }

// ---
sort µm = number
fluent μηχανή(µm)
fluent ν
fluent 温度
invariant μηχανή(3) or ν or 温度

// ---
invariant exists n:Level.0<n-1
invariant exists n:Level..3<n
invariant exists n: Level. .3 < n - -5
invariant forall n: Level. n<-1->n>0
property p=<>true
sort Signed = -5..-1

// ---
task heat
recipe proc cut { heat }
// Each use reads `heat` in its own name space.
define heating = does heat
action a { pre heating }
task t { pre heating }

// ---
object hammer: Tool
invariant fits(hammer)

// ---
// A variable hides an object, and an inner variable an outer one.
invariant exists door. fits(door) and exists door. wear(door)
map make(saw) { cut(saw, mill) }

// ---
invariant exists x, y. x = y and y = door
invariant forall n: Level, d: Mm. n + 1 < d

// ---
define over = recipe_turn and recipe_final and precise(door) and hot
invariant over

// ---
proc p { }
proc q { heat; }
proc r { { heat }**; (heat;) ; if hot { } else if not hot { p } else { q } }
action a { }

// ---
property p = nu X. not not X and (not X -> hot) and ((mu Y. <> Y) <-> hot)
property q = not mu hot. hot or <> hot

// ---
// Nothing reads it, so it needs no `map`.
observed fluent clean

// ---
task fit(p: Part, q: Part)
map fit(p, p) ||| make(p) { heat }
map fit(_, _) { heat }
map ordered(_) = hot

// ---
// Values stand wherever a term or an argument may, and `number` goes with every numeric sort.
action a(p: Part, t: Tool, n: Level) {
  pre at(p, place(p)) and does cut(p, place(p)) and price(spare(t)) + n >= count(at(_, place(p)))
  pre wear(price(t)) and price(_, n) and price(t, 7) and price(t, _) and count(price(_, n)) = 1
  add wear(stock)
  forall q, r. set place(q) = r when at(q, r)
  set stock = price(t) when hot
  cost 2 * price(spare(t)) * n - 1 + count(fits(_))
  duration 0 - -1
}
task t(p: Part) { set wanted(p) = spare(wanted(p)) }
map t(p) { pick new q { 2 of { cut(q, place(p)) } } }
recipe proc q { dispatch { (ship ||| ship) || dispatch { 2 of { ship } } }; (ship ||| ship) }

// ---
// A variable hides a function, and a name that is a keyword in capitals may stand before any clause.
fluent Test
action a(stock: Part) { pre place(stock) = mill and Test  set place(stock) = mill  pre Test  duration 1 }
invariant Test
steps independent

// --- alone
// Only their places make these words keywords.
sort steps = {independent, of}
static count(steps)
fluent duration(steps)
fluent set: steps
action set(of: steps) { pre count(of)  add duration(of)  set set = of  duration 2 }
task dispatch(new: steps)
task of
recipe new { pick new { dispatch(new) }; of; dispatch { of || 2 of { of } } }
