// Six wafers. The controller sets the order among them.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe batch { dispatch { 6 of { wafer } } }
