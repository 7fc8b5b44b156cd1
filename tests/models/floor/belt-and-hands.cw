// Places that are no resources: numbered belt positions, a robot's two hands and a pallet that a part rides on.
// expect: {"verdict": "realizable"}

sort Part
sort Pallet
sort Position = 1..4
sort Hand = {left, right}
sort Wear = 0..5
sort Metal = {brass, steel}
task arrive(p: Part, m: Metal)
task polish(p: Part)
task pack(p: Part)
recipe two { pick p, q { test p != q; arrive(p, brass); arrive(q, steel); polish(p); polish(q); pack(p); pack(q) } }

object tray: Pallet
fluent lies(Part, Position)
fluent holds(Resource, Hand, Part)
fluent on(Part, Pallet)
fluent stands(Pallet, Resource)
fluent metal(Part, Metal)
fluent wear(Wear)
initially stands(tray, packer), wear(0)

action feed(p: Part, m: Metal) { pre not lies(_, 1)  add lies(p, 1), metal(p, m) }
action advance(p: Part, from: Position, to: Position) {
  pre lies(p, from) and to = from + 1 and not lies(_, to)  del lies(p, from)  add lies(p, to)
}
action grip(p: Part, h: Hand, r: Resource) { pre lies(p, 4) and not holds(r, h, _)  del lies(p, 4)  add holds(r, h, p) }
action buff(p: Part) {
  pre holds(robot, _, p) and not wear(5)
  del wear(_)  forall n, k. add wear(k) when wear(n) and k = n + 1
}
action lay(p: Part, h: Hand, r: Resource) { pre holds(r, h, p)  del holds(r, h, p)  add on(p, tray) }
action wrap(p: Part) { pre on(p, tray) }

resource belt { (feed(_, _) | advance(_, _, _))* }
resource robot { (grip(_, _, self) | lay(_, _, self))* }
resource wheel { buff(_)* }
resource packer { wrap(_)* }

map arrive(p, m) { any(advance)*; feed(p, m) }
map polish(p) { any(advance, grip)*; buff(p) }
map pack(p) { lay(p, _, _); wrap(p) }
