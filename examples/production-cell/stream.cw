// No end, and at most three blanks in the cell.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe stream { dispatch { 3 of { blank* } } }
