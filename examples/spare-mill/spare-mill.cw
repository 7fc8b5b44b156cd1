// The arm's grip may slip, and either mill may break down. The controller is proved for any one of these.
// expect: {"verdict": "realizable", "cost": 5, "steps": 3}

sort Part
task make(p: Part)
recipe one { make(_) }

static rate(Resource): number
initially rate(fast) = 1, rate(slow) = 4
fluent down(Resource)

action grip(p: Part) { fault slips { } }
action mill(p: Part, m: Resource) { pre not down(m)  cost rate(m) }
event breakdown(m: Resource) { pre m != arm and not down(m)  add down(m) }

resource arm { grip(_)* }
resource fast, slow { mill(_, self)* }
map make(p) { grip(p); mill(p, _) }
