// Either cycler may fail for good, even with a plate under its lid. The plate then goes to the other one.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 25, "steps": 23}

fluent down(Resource)
event cycler_fails(c: Resource) { pre c = cycler1 or c = cycler2  add down(c) }
constraint forall c. down(c) -> not does cycle(_, c)
faults 1

recipe two { dispatch { 2 of { assay } } }
