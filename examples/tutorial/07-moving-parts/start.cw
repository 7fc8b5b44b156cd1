sort Part = {shaft}
task cut(p: Part)
task finish(p: Part)
recipe axle { cut(shaft); finish(shaft) }

static link(Resource, Resource)
fluent at(Part, Resource)
initially link(saw, belt), link(belt, lathe), at(shaft, saw)

action give(p: Part, r: Resource) { pre at(p, r) and does take(p, _)  del at(p, r) }
action take(p: Part, r: Resource) { pre exists q. link(q, r) and does give(p, q)  add at(p, r) }
action slice(p: Part, r: Resource) { pre at(p, r) }
action turn(p: Part, r: Resource) { pre at(p, r) }

resource saw { (slice(_, self) | give(_, self))* }
resource belt { (take(_, self) | give(_, self))* }
resource lathe { (take(_, self) | turn(_, self))* }

map cut(p) { slice(p, saw) }
map finish(p) { turn(p, lathe) }
