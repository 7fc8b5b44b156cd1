// Steel has to be drilled first and brass bent first, and the metal is picked in the same step.
// expect: {"verdict": "realizable", "can_finish": true, "steps": 2}

sort Metal = {steel, brass}
fluent begun
action drill(m: Metal) { pre m = steel or begun  add begun }
action bend(m: Metal) { pre m = brass or begun  add begun }
resource cell { (drill(_) | bend(_))* }
task hole(m: Metal)
task angle(m: Metal)
recipe r { pick m { dispatch { hole(m) || angle(m) } } }
map hole(m) { drill(m) }
map angle(m) { bend(m) }
