// No end, and at most three wafers in the tool.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe stream { dispatch { 3 of { wafer* } } }
