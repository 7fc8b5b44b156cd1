sort Part = {gear, shaft}
task shape(p: Part)
task ship(p: Part)
recipe order { shape(gear); ship(gear); shape(shaft); ship(shaft) }

static is_mill(Resource)
initially is_mill(mill1), is_mill(mill2)
fluent at(Part): Resource
fluent dropped(Part)
fluent shaped(Part)
fluent down(Resource)

action feed(p: Part, m: Resource) {
  pre is_mill(m) and not at(_, m) and not at(p, _) and not dropped(p)
  set at(p) = m
  fault slips { add dropped(p) }
}
action take_out(p: Part) { pre at(p, _)  del at(p, _) }
action pick_up(p: Part) { pre dropped(p)  del dropped(p) }
action cut(p: Part, m: Resource) { pre at(p) = m and not down(m)  add shaped(p) }
action pack(p: Part) { pre shaped(p)  del at(p, _), shaped(p) }

event breakdown(m: Resource) { pre is_mill(m) and not down(m)  add down(m) }
faults 1

resource robot { (feed(_, _) | take_out(_) | pack(_))* }
resource mill1, mill2 { cut(_, self)* }
resource operator { pick_up(_)* }

map shape(p) { (feed(p, _) | take_out(p) | pick_up(p))*; cut(p, _) }
map ship(p) { pack(p) }
