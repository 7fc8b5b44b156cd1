// No end, and at most one part of each type in the cell.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe stream { dispatch { make_p1* || make_p2* || make_p3* } }
