// m1 may fail for good while it is empty. Every p2 must then take the route on which it can meet a p3 head on.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 15, "steps": 15}

fluent down(Resource)
event m1_fails { pre not holds(m1, _)  add down(m1) }
constraint forall m. down(m) -> not does load(_, _, m, _)
faults 1

recipe three { dispatch { 2 of { make_p2 } || make_p3 } }
