// After the modular plant of rwth-iat/SMT4ModPlant; the costs are invented.
// The recipe asks for 120 degrees, and the only heater reaches 100.
// expect: {"verdict": "unrealizable"}

sort Batch
sort Litres = 0..40
sort Seconds = number
sort Flow = number
sort Celsius = number
sort Rpm = number
recipe fluent live(Batch)
task start(b: Batch) { pre not live(b)  add live(b) }
task charge(b: Batch, v: Litres)
task mix(b: Batch, speed: Rpm, t: Seconds)
task dose(b: Batch, f: Flow)
task heat(b: Batch, c: Celsius)
task drain(b: Batch) { del live(b) }
static volume(Resource, Litres)
static max_stir(Resource, Seconds)
static max_flow(Resource, Flow)
static max_temp(Resource, Celsius)
static pipe(from: Resource, to: Resource)
fluent in(Batch, Resource)
fluent amount(Batch, Litres)
define fits(b: Batch, m: Resource) = exists v, c. amount(b, v) and volume(m, c) and v <= c

action reserve(b: Batch, m: Resource) { pre not in(_, m)  add in(b, m), amount(b, 0)  cost 0 }
action fill(b: Batch, v: Litres, m: Resource) {
  pre in(b, m) and exists old, c. amount(b, old) and volume(m, c) and old + v <= c
  del amount(b, _)
  forall old, new. add amount(b, new) when amount(b, old) and new = old + v
}
action stir(b: Batch, speed: Rpm, t: Seconds, m: Resource) { pre in(b, m) and exists x. max_stir(m, x) and t <= x  cost 2 }
action convey(b: Batch, m: Resource, to: Resource) { pre in(b, m) and pipe(m, to) and not in(_, to) and fits(b, to)  del in(b, m)  add in(b, to)  cost 3 }
action meter(b: Batch, f: Flow, m: Resource, to: Resource) {
  pre in(b, m) and pipe(m, to) and not in(_, to) and fits(b, to) and exists x. max_flow(m, x) and f <= x
  del in(b, m)  add in(b, to)  cost 4
}
action warm(b: Batch, c: Celsius, m: Resource) { pre in(b, m) and exists x. max_temp(m, x) and c <= x  cost 6 }
action empty(b: Batch, m: Resource) { pre in(b, m)  del in(b, m), amount(b, _) }
constraint forall a, b, m. does convey(a, _, m) and does convey(b, _, m) -> a = b

proc module(m: Resource) { (reserve(_, m) | fill(_, _, m) | stir(_, _, _, m) | convey(_, m, _) | meter(_, _, m, _) | warm(_, _, m) | empty(_, m))* }
proc route { any(convey)* }
map start(b) { route; reserve(b, _) }
map charge(b, v) { route; fill(b, v, _) }
map mix(b, s, t) { route; stir(b, s, t, _) }
map dose(b, f) { route; meter(b, f, _, _) }
map heat(b, c) { route; warm(b, c, _) }
map drain(b) { route; empty(b, _) }
resource hc10, hc20, hc30 { module(self) }
initially volume(hc10, 25), volume({hc20, hc30}, 30), max_stir(hc10, 999999), max_stir(hc20, 99999), max_stir(hc30, 60),
  max_flow({hc10, hc20}, 650), max_temp(hc10, 100), pipe(hc10, {hc20, hc30}), pipe(hc20, {hc10, hc30}), pipe(hc30, {hc10, hc20})
recipe proc batch(x: Litres, y: Litres, c: Celsius) { pick b { start(b); charge(b, x); charge(b, y); mix(b, 150, 15); dose(b, 500); heat(b, c); drain(b) } }
recipe hot { batch(5, 3, 120) }
