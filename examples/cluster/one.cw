// One wafer takes 17 actions, one after the other.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 17, "steps": 17, "time": 252}

recipe one { wafer }
