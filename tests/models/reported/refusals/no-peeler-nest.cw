// After the PCR workcell of AD-SDL/rpl_workcell; the costs are invented.
// The arm has no position at the peeler.
// expect: {"verdict": "unrealizable"}

sort Plate
sort Step = {pipette, seal, cycle, peel, image}
recipe fluent live(Plate)
task stage(p: Plate) { pre not live(p)  add live(p) }
task process(p: Plate, s: Step)
task store(p: Plate) { del live(p) }

static offers(Resource, Step)
static nest(Resource)
fluent at(Plate, Resource)
fluent lid_open
initially offers(ot2, pipette), offers(sealer, seal), offers(biometra, cycle), offers(peeler, peel), offers(camera, image),
  nest({crane, ot2, sealer, biometra, camera})

action get_plate(p: Plate) { pre not at(_, crane)  add at(p, crane) }
action put_away(p: Plate) { pre at(p, crane)  del at(p, crane) }
action transfer(p: Plate, from: Resource, to: Resource) {
  pre at(p, from) and nest(to) and not at(_, to)
  pre (from = biometra or to = biometra) -> (lid_open and not does close_lid)
  del at(p, from)  add at(p, to)  cost 0.5
}
action open_lid { pre not lid_open  add lid_open  cost 0.3 }
action close_lid { pre lid_open  del lid_open  cost 0.3 }
action run(p: Plate, s: Step, r: Resource) { pre at(p, r) and offers(r, s) and (r = biometra -> not lid_open)  cost 5 }

resource crane { (get_plate(_) | put_away(_))* }
resource arm { transfer(_, _, _)* }
resource ot2, sealer, peeler, camera { run(_, _, self)* }
resource biometra { (open_lid | close_lid | run(_, _, self))* }

proc handle { any(transfer, open_lid, close_lid)* }
map stage(p) { handle; get_plate(p) }
map process(p, s) { handle; run(p, s, _) }
map store(p) { handle; put_away(p) }
recipe proc pcr { pick p { stage(p); process(p, pipette); process(p, seal); process(p, cycle); process(p, peel); process(p, image); store(p) } }
recipe one { pcr }
