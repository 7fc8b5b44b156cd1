// Two wafers, which share the one blade.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 34, "steps": 34, "time": 371}

recipe two { dispatch { 2 of { wafer } } }
