// Three times the batch.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe large { dispatch { 6 of { make_p1 } || 10 of { make_p2 } || 8 of { make_p3 } } }
