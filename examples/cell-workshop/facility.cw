// A jobbing workshop for the cell's tasks: a fitter's bench, a radial drill and a hoist. Hand work is dear and the
// drill is not precise, but it takes any bit, and the fitter can punch a hole that is missing.

static hoists_to(Resource, Resource)
static drills(Diameter, Material)
initially hoists_to(hoist, {bench, radial}), drills({.3, .7}, {steel, aluminium})

fluent at(Part): Resource
fluent material(Part): Material
fluent glued(Part)
fluent hole(Part, Position, Position, Position)

action receive(p: Part, m: Material) {
  pre not at(p, _)
  set at(p) = bench  set material(p) = m
  cost 4
}
action carry(p: Part, to: Resource, r: Resource) {
  pre at(p) != to and hoists_to(r, to)
  pre to = bench or not at(_, to)
  set at(p) = to
  cost 3
}
action dispatch(p: Part, c: Code) {
  pre at(p) = bench
  del at(p, _), material(p, _), glued(p), hole(p, _, _, _)
  cost 4
}

action bore(p: Part, d: Diameter, x: Position, y: Position, z: Position, r: Resource) {
  pre at(p) = r and drills(d, material(p))
  add hole(p, x, y, z)
  cost 8
}
action punch(p: Part, x: Position, y: Position, z: Position) {
  pre at(p) = bench
  add hole(p, x, y, z)
  cost 5
}
action hand_ream(p: Part, x: Position, y: Position, z: Position) {
  pre at(p) = bench and hole(p, x, y, z)
  cost 12
}
action hand_rivet(p: Part, x: Position, y: Position, z: Position) {
  pre at(p) = bench and hole(p, x, y, z)
  cost 5
}
action brush(p: Part, g: Glue) {
  pre at(p) = bench
  add glued(p)
  cost 2
}
action join(p: Part, base: Part, joined: Part) {
  pre at(p) = bench and at(base) = bench and glued(p)
  del at(p, _), material(p, _), glued(p), hole(p, _, _, _)
  del at(base, _), material(base, _), glued(base), hole(base, _, _, _)
  set at(joined) = bench  set material(joined) = material(base)
  forall x, y, z. add hole(joined, x, y, z) when hole(base, x, y, z)
  cost 4
}

resource hoist { (receive(_, _) | carry(_, _, self) | dispatch(_, _))* }
resource radial { bore(_, _, _, _, _, self)* }
resource bench {
  (punch(_, _, _, _) | hand_ream(_, _, _, _) | hand_rivet(_, _, _, _) | brush(_, _) | join(_, _, _))*
}
