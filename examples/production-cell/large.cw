// Four times the batch.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

recipe large { dispatch { 24 of { blank } } }
