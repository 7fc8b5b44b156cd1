// With two plates, some actions can share a step.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 22, "steps": 18, "time": 65.5}

recipe two { dispatch { 2 of { assay } } }
