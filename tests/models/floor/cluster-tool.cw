// A wafer is at a module or on a blade, and `due` looks like a third place but is none. The robot faces one module.
// expect: {"verdict": "realizable"}

sort Wafer
sort Blade = {front, back}
recipe fluent live(Wafer)
task start(w: Wafer) { pre not live(w)  add live(w) }
task process(w: Wafer)
task finish(w: Wafer) { del live(w) }
recipe two {
  pick v { start(v); pick w { start(w); process(v); process(v); process(w); finish(v); process(w); finish(w) } }
}

static after(Resource, Resource)
fluent due(Wafer, Resource)
fluent at(Wafer, Resource)
fluent on(Blade, Wafer)
fluent facing(Blade, Resource)
initially after(lock, pm1), after(pm1, pm2), after(pm2, lock), facing(front, lock)

action admit(w: Wafer) { add at(w, lock), due(w, pm1) }
action release(w: Wafer) { pre at(w, lock) and due(w, lock)  del at(w, _), due(w, _) }
action turn(b: Blade, to: Resource) { pre after(to, _)  del facing(_, _)  add facing(b, to) }
action get(w: Wafer, from: Resource, b: Blade) {
  pre facing(b, from) and not on(b, _) and at(w, from) and not due(w, from)
  del at(w, _)  add on(b, w)
}
action put(w: Wafer, to: Resource, b: Blade) {
  pre facing(b, to) and on(b, w) and due(w, to) and (to = lock or not at(_, to))
  del on(b, _)  add at(w, to)
}
action run(w: Wafer, m: Resource) { pre at(w, m) and due(w, m)  del due(w, _)  forall n. add due(w, n) when after(m, n) }

resource lock { (admit(_) | release(_))* }
resource robot { (turn(_, _) | get(_, _, _) | put(_, _, _))* }
resource pm1, pm2 { run(_, self)* }

proc handle { any(turn, get, put)* }
map start(w) { admit(w) }
map process(w) { handle; run(w, _) }
map finish(w) { handle; release(w) }
