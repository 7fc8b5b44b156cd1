// One full cassette.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe lot { dispatch { 25 of { wafer } } }
