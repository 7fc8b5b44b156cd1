// One blank, from the feed belt to the deposit belt.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 16, "steps": 15, "time": 33}

recipe one { blank }
