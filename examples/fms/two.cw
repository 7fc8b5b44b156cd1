// These two can meet head on in m3 and m4, and the controller must keep them from it.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 10, "steps": 10, "time": 26}

recipe two { dispatch { make_p2 || make_p3 } }
