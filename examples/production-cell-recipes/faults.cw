// The press may lose pressure, and its ram then sinks to the bottom. It has to be raised before work goes on.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 35, "steps": 29}

event pressure_loss { pre ram != bottom  set ram = bottom }
faults 1

recipe two { dispatch { 2 of { blank } } }
