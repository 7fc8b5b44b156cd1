// Two blanks, which must keep their order.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 34, "steps": 28, "time": 49}

recipe two { dispatch { 2 of { blank } } }
