// A semiconductor cluster tool: a load lock and three process modules around one vacuum robot. It is the serial
// tool of the scheduling literature (Perkinson and others 1994). Durations are estimates, in seconds.
// The lock holds the whole lot and is already pumped down. A wafer comes back to it only when it is finished.

sort Wafer
sort Step = {preclean, deposit, anneal}
task start(w: Wafer)
task process(w: Wafer, s: Step)
task finish(w: Wafer)
recipe proc wafer { pick new w { start(w); process(w, preclean); process(w, deposit); process(w, anneal); finish(w) } }

steps independent
sort Blade = {front}
static seconds(Step, Resource): number
static after(Resource): Resource
initially seconds(preclean, pm1) = 60, seconds(deposit, pm2) = 90, seconds(anneal, pm3) = 50,
  after(lock) = pm1, after(pm1) = pm2, after(pm2) = pm3, after(pm3) = lock

fluent at(Wafer): Resource                    // no value while the wafer is on a blade
fluent on(Blade): Wafer
fluent due(Wafer): Resource                   // where it has to go next
fluent facing(Blade): Resource                // one blade at a time faces a slit valve
fluent dirty(Resource)                        // it takes no wafer until it has been cleaned
initially facing(front) = lock

action admit(w: Wafer)   { set at(w) = lock  set due(w) = after(lock)  duration 0 }
action release(w: Wafer) { pre at(w) = lock and due(w) = lock  del at(w, _), due(w, _)  duration 0 }
action turn(b: Blade, to: Resource) {
  pre after(to, _) and not facing(b) = to
  del facing(_, _)  set facing(b) = to
  duration 3
}
action get(w: Wafer, from: Resource, b: Blade) {
  pre facing(b) = from and not on(b, _) and at(w) = from and due(w) != from
  del at(w, _)  set on(b) = w
  duration 5
}
action put(w: Wafer, to: Resource, b: Blade) {
  pre facing(b) = to and on(b) = w and due(w) = to and (to = lock or not at(_, to)) and not dirty(to)
  del on(b, _)  set at(w) = to
  duration 5
}
action run(w: Wafer, s: Step, m: Resource) { pre at(w) = m  set due(w) = after(m)  duration seconds(s, m) }
action vent(m: Resource)  { pre not at(_, m)  add dirty(m)  duration 600 }   // for service; no task calls for it
action clean(m: Resource) { pre dirty(m)  del dirty(m)  duration 120 }

resource lock { (admit(_) | release(_))* }
resource robot { (turn(_, _) | get(_, _, _) | put(_, _, _))* }
resource pm1, pm2, pm3 { (run(_, _, self) | vent(self) | clean(self))* }

proc handle { any(turn, get, put, clean)* }
map start(w)      { admit(w) }
map process(w, s) { handle; run(w, s, _) }
map finish(w)     { handle; release(w) }
