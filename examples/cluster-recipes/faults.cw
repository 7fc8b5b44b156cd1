// An empty chamber may raise a particle alarm. It takes no wafer until it has been cleaned.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 35, "steps": 35}

event particle_alarm(m: Resource) { pre seconds(_, m, _) and not at(_, m)  add dirty(m) }
faults 1

recipe two { dispatch { 2 of { wafer } } }
