// One plate takes 11 actions, one after the other.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 11, "steps": 11, "time": 56.5}

recipe one { assay }
