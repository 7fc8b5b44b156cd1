// A chocolate plant. After a batch with nuts, every unit that it touched must be washed before a nut-free one.
// Each product can be made on its own, and so can plain before hazelnut. But the customer may order them the other
// way round, and the wash skid has no pipe to the moulder. Add `piped(skid, moulder)` to make it realizable.
// expect: {"verdict": "unrealizable"}

sort Batch
sort Product = {plain, hazelnut}

task mix(b: Batch, p: Product)
task temper(b: Batch)
task mould(b: Batch)

recipe campaign { pick b { mix(b, _); temper(b); mould(b) }* }

static has_nuts(Product)
static feeds(from: Resource, to: Resource)
static piped(skid: Resource, unit: Resource)
initially
  has_nuts(hazelnut),
  feeds(mixer, temperer), feeds(temperer, moulder),
  piped(skid, {mixer, temperer})

fluent at(Batch): Resource
fluent nutty(Batch)
fluent nut_traces(Resource)

action charge(b: Batch, p: Product, r: Resource) {
  pre not at(_, r)
  pre has_nuts(p) or not nut_traces(r)
  set at(b) = r
  add nutty(b), nut_traces(r) when has_nuts(p)
  cost 3
}
action pump_out(b: Batch, r: Resource) { pre at(b) = r and does pump_in(b, _) }
action pump_in(b: Batch, r: Resource) {
  pre not at(_, r) and feeds(at(b), r) and does pump_out(b, _)
  pre nutty(b) or not nut_traces(r)
  set at(b) = r
  add nut_traces(r) when nutty(b)
}
action cool(b: Batch, r: Resource) { pre at(b) = r  cost 4 }
action pour(b: Batch, r: Resource) { pre at(b) = r  del at(b, _), nutty(b)  cost 2 }

// Cleaning in place: the skid circulates hot lye while the empty unit rinses.
action circulate(unit: Resource, r: Resource) { pre piped(r, unit) and does rinse(unit)  cost 8 }
action rinse(r: Resource) { pre not at(_, r) and does circulate(r, _)  del nut_traces(r) }

resource mixer { (charge(_, _, self) | pump_out(_, self) | rinse(self))* }
resource temperer { (pump_in(_, self) | cool(_, self) | pump_out(_, self) | rinse(self))* }
resource moulder { (pump_in(_, self) | pour(_, self) | rinse(self))* }
resource skid { circulate(_, self)* }

proc prepare { any(pump_in, pump_out, circulate, rinse)* }
map mix(b, p) { prepare; charge(b, p, mixer) }
map temper(b) { prepare; cool(b, temperer) }
map mould(b) { prepare; pour(b, moulder) }
