sort Part
task load(p: Part)
task polish(p: Part)
task engrave(p: Part)
task ship(p: Part)
recipe proc job { pick new p { load(p); (polish(p) | engrave(p)); ship(p) } }

recipe batch { dispatch { 3 of { job } } }

steps independent
fluent at(Part): Resource
action fire(p: Part) { pre not at(_, oven)  set at(p) = oven }
action carry(p: Part) { pre at(p) = oven and not at(_, bench)  set at(p) = bench }
action buff(p: Part) { pre at(p) = bench }
action etch(p: Part) { pre at(p) = bench }
action pack(p: Part) { pre at(p) = bench  del at(p, _) }

resource oven { fire(_)* }
resource robot { carry(_)* }
resource bench { (buff(_) | etch(_) | pack(_))* }

map load(p) { fire(p) }
map polish(p) { carry(p); buff(p) }
map engrave(p) { carry(p); etch(p) }
map ship(p) { pack(p) }
