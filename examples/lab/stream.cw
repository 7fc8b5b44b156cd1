// No end, and at most three plates in the cell.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe stream { dispatch { 3 of { assay* } } }
