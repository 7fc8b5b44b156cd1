// Welding needs three parts in a jig that holds two.
// expect: {"verdict": "unrealizable"}

sort Part
task load(p: Part) task ship(p: Part) task join(p: Part)
recipe proc job { pick new p { load(p); join(p); ship(p) } }
recipe r { dispatch { 3 of { job } } }
steps independent
fluent at(Part): Resource
action put(p: Part) { pre count(at(_, jig)) < 2  set at(p) = jig }
action weld(p: Part) { pre count(at(_, jig)) = 3 }
action take(p: Part) { del at(p, _) }
resource jig { (put(_)|weld(_)|take(_))* }
map load(p) { put(p) } map join(p) { weld(p) } map ship(p) { take(p) }
