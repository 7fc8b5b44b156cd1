// `simulate` has the same blind spot. Check: CELLWRIGHT_MODEL=THISFILE cargo test -p cellwright-conformance --test random
// The customer picks one of two like parts, and only a later task shows which. Either may be shipped.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true}

sort Part
recipe fluent inside(Part)
task put(p: Part) { pre not inside(p)  add inside(p) }
task wait
task ship(p: Part)
recipe r { put(_); put(_); pick p { test inside(p); wait; ship(p) } }
map put(p) {}
map wait {}
map ship(p) {}
