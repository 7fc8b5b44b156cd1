// Eight parts of three types. The controller sets the order among them.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe batch { dispatch { 2 of { make_p1 } || 3 of { make_p2 } || 3 of { make_p3 } } }
