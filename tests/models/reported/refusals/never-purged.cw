// After a dual-arm cluster tool; the costs are invented.
// pm3 cannot purge, so it stays dirty after the first wafer.
// expect: {"verdict": "unrealizable"}

sort Wafer
sort Process = {etch, deposit, cool}
sort Arm = {left, right}
recipe fluent live(Wafer)
task load(w: Wafer) { pre not live(w)  add live(w) }
task process(w: Wafer, x: Process)
task unload(w: Wafer) { del live(w) }

static runs(Resource, Process)
static port(Resource)
fluent at(Wafer, Resource)
fluent on(Wafer, Arm)
fluent vacuum
fluent dirty(Resource)
initially runs({pm1, pm2}, etch), runs(pm3, deposit), runs(pm4, cool), port({lock, pm1, pm2, pm3, pm4})

action admit(w: Wafer) { pre not vacuum and not at(_, lock)  add at(w, lock) }
action release(w: Wafer) { pre not vacuum and at(w, lock)  del at(w, lock) }
action pump { pre not vacuum  add vacuum  cost 15 }
action vent { pre vacuum and not does get(_, _, lock) and not does put(_, _, lock)  del vacuum  cost 15 }
action get(w: Wafer, a: Arm, m: Resource) { pre at(w, m) and not on(_, a) and (m = lock -> vacuum)  del at(w, m)  add on(w, a)  cost 3 }
action put(w: Wafer, a: Arm, m: Resource) {
  pre on(w, a) and port(m) and not at(_, m) and not dirty(m) and (m = lock -> vacuum)  del on(w, a)  add at(w, m)  cost 3
}
action treat(w: Wafer, x: Process, m: Resource) { pre at(w, m) and runs(m, x)  add dirty(m) when x != cool  cost 60 }
action purge(m: Resource) { pre dirty(m) and not at(_, m)  del dirty(m)  cost 30 }

resource lock { (admit(_) | release(_) | pump | vent)* }
resource robot { (get(_, _, _) | put(_, _, _))* }
resource pm1, pm2, pm4 { (treat(_, _, self) | purge(self))* }
resource pm3 { treat(_, _, self)* }

proc handle { any(get, put, pump, vent, purge)* }
map load(w) { handle; admit(w) }
map process(w, x) { handle; treat(w, x, _) }
map unload(w) { handle; release(w) }
recipe proc wafer { pick w { load(w); process(w, etch); process(w, deposit); process(w, cool); unload(w) } }
recipe two { wafer || wafer }
