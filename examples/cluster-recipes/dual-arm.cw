// The same tool with a second blade, and six wafers.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

object back: Blade
recipe batch { dispatch { 6 of { wafer } } }
