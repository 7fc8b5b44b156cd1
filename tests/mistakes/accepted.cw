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
