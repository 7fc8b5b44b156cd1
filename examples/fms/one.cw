// One part, which has two routes.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 5, "steps": 5, "time": 19}

recipe one { make_p2 }
