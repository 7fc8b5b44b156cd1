// After the RoboCup Logistics League; the costs are invented.
// expect: {"verdict": "realizable"}

sort Wp
sort Base = {red, black, silver}
sort Ring = {blue, green, yellow, orange}
sort Cap = {grey, black_cap}
sort Count = 0..3
sort Side = {input, output}

recipe fluent live(Wp)
task base(w: Wp, b: Base) { pre not live(w)  add live(w) }
task ring(w: Wp, r: Ring)
task cap(w: Wp, c: Cap)
task deliver(w: Wp) { del live(w) }

static has_ring(Resource, Ring)
static has_cap(Resource, Cap)
static price(Ring, Count)
static machine(Resource)
fluent on(Wp, Resource, Side)
fluent holding(Resource, Wp)
fluent holding_spare(Resource)
fluent holding_carrier(Resource, Cap)
fluent spare_at(Resource)
fluent buffered(Resource)
fluent paid(Resource, Count)
fluent near(robot: Resource, machine: Resource)
initially machine({bs, rs1, rs2, cs1, cs2, ds}),
  has_ring(rs1, {blue, green}), has_ring(rs2, {yellow, orange}), has_cap(cs1, grey), has_cap(cs2, black_cap),
  price(blue, 0), price(yellow, 0), price(orange, 1), price(green, 2),
  paid({rs1, rs2}, 0), near({r1, r2, r3}, ds)

define empty(r: Resource) = not holding(r, _) and not holding_spare(r) and not holding_carrier(r, _)
define clear(m: Resource) = not on(_, m, _) and not spare_at(m)

action drive(r: Resource, m: Resource) { pre machine(m) and not near(r, m)  del near(r, _)  add near(r, m)  cost 15 }
action grab(r: Resource, w: Wp, m: Resource) { pre near(r, m) and empty(r) and on(w, m, output)  del on(w, m, output)  add holding(r, w)  cost 5 }
action put(r: Resource, w: Wp, m: Resource) { pre near(r, m) and holding(r, w) and clear(m) and m != bs  del holding(r, w)  add on(w, m, input)  cost 5 }
action grab_spare(r: Resource, m: Resource) { pre near(r, m) and empty(r) and spare_at(m)  del spare_at(m)  add holding_spare(r)  cost 5 }
action grab_carrier(r: Resource, c: Cap, m: Resource) { pre near(r, m) and empty(r) and has_cap(m, c)  add holding_carrier(r, c)  cost 5 }
action feed_carrier(r: Resource, c: Cap, m: Resource) {
  pre near(r, m) and holding_carrier(r, c) and has_cap(m, c) and clear(m) and not buffered(m)
  del holding_carrier(r, c)  add buffered(m), spare_at(m)  cost 25
}
action pay(r: Resource, m: Resource) {
  pre near(r, m) and holding_spare(r) and has_ring(m, _) and not paid(m, 3)
  del holding_spare(r), paid(m, _)
  forall n, k. add paid(m, k) when paid(m, n) and k = n + 1
  cost 5
}
action discard(r: Resource) { pre near(r, ds) and holding_spare(r)  del holding_spare(r)  cost 5 }
action dispense(w: Wp, b: Base) { pre clear(bs)  add on(w, bs, output)  cost 3 }
action dispense_spare { pre clear(bs)  add spare_at(bs)  cost 3 }
action mount_ring(w: Wp, c: Ring, m: Resource) {
  pre on(w, m, input) and has_ring(m, c) and exists n, k. paid(m, n) and price(c, k) and n >= k
  del on(w, m, input), paid(m, _)  add on(w, m, output)
  forall n, k, left. add paid(m, left) when paid(m, n) and price(c, k) and left = n - k
  cost 20
}
action mount_cap(w: Wp, c: Cap, m: Resource) {
  pre on(w, m, input) and has_cap(m, c) and buffered(m)
  del on(w, m, input), buffered(m)  add on(w, m, output)  cost 20
}
action consume(w: Wp) { pre on(w, ds, input)  del on(w, ds, input)  cost 10 }

resource r1, r2, r3 {
  ( drive(self, _) | grab(self, _, _) | put(self, _, _) | grab_spare(self, _) | grab_carrier(self, _, _)
  | feed_carrier(self, _, _) | pay(self, _) | discard(self) )*
}
resource bs { (dispense(_, _) | dispense_spare)* }
resource rs1, rs2 { mount_ring(_, _, self)* }
resource cs1, cs2 { mount_cap(_, _, self)* }
resource ds { consume(_)* }

proc logistics { any(drive, grab, put, grab_spare, grab_carrier, feed_carrier, pay, discard, dispense_spare)* }
map base(w, b) { logistics; dispense(w, b) }
map ring(w, c) { logistics; mount_ring(w, c, _) }
map cap(w, c) { logistics; mount_cap(w, c, _) }
map deliver(w) { logistics; consume(w) }
recipe proc p0 { pick w { base(w, red); cap(w, grey); deliver(w) } }
recipe c0 { p0 }
