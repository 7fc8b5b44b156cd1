// A surface-mount line. Fine-pitch boards come out of the oven with solder bridges, unless it has been purged
// with nitrogen. Purging takes no extra step but costs 12; rework costs 9 and takes four steps. So the fastest
// controller purges, and the cheapest one reworks.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "steps": 9, "cost": 29, "task-steps": 2, "task-cost": 7, "properties": {"only_sound_boards_pass": true}}

sort Board
sort Design = {power_supply, radio}

observed fluent passed(Board)
task load(b: Board, d: Design)
task print_paste(b: Board)
task place_parts(b: Board)
task solder(b: Board)
task inspect(b: Board)
task rework(b: Board)
task pack(b: Board) { pre passed(b) }

recipe board {
  pick b, d {
    load(b, d); print_paste(b); place_parts(b); solder(b); inspect(b);
    while not passed(b) { rework(b); inspect(b) };
    pack(b)
  }
}

static conveyor(from: Resource, to: Resource)
static fine_pitch(Design)
initially
  conveyor(printer, placer), conveyor(placer, oven), conveyor(oven, camera),
  conveyor(camera, bench), conveyor(bench, camera),
  fine_pitch(radio)

fluent at(Board): Resource
fluent design(Board): Design
fluent bridged(Board)
fluent approved(Board)
fluent nitrogen(Resource)

action send(b: Board, r: Resource) { pre at(b) = r and does receive(b, _) }
action receive(b: Board, r: Resource) { pre not at(_, r) and conveyor(at(b), r) and does send(b, _)  set at(b) = r }
action feed(b: Board, d: Design, r: Resource) { pre not at(_, r)  set at(b) = r  set design(b) = d }
action squeegee(b: Board, r: Resource) { pre at(b) = r  cost 2 }
action mount(b: Board, r: Resource) { pre at(b) = r  cost 4 }
action purge(r: Resource) { pre not nitrogen(r)  add nitrogen(r)  cost 12 }
action reflow(b: Board, r: Resource) {
  pre at(b) = r
  add bridged(b) when not nitrogen(r) and fine_pitch(design(b))
  del nitrogen(r)
  cost 5
}
action scan(b: Board, r: Resource) { pre at(b) = r  add approved(b) when not bridged(b) }
action touch_up(b: Board, r: Resource) { pre at(b) = r and bridged(b)  del bridged(b)  cost 4 }
action unload(b: Board, r: Resource) { pre at(b) = r  del at(b, _), design(b, _), approved(b) }

proc convey(r: Resource) { send(_, r) | receive(_, r) }
resource printer { (feed(_, _, self) | squeegee(_, self) | send(_, self))* }
resource placer { (convey(self) | mount(_, self))* }
resource oven { (convey(self) | purge(self) | reflow(_, self))* }
resource camera { (convey(self) | scan(_, self) | unload(_, self))* }
resource bench { (convey(self) | touch_up(_, self))* }

proc prepare { any(send, receive, purge)* }
map load(b, d) { feed(b, d, _) }
map print_paste(b) { squeegee(b, _) }
map place_parts(b) { prepare; mount(b, _) }
map solder(b) { prepare; reflow(b, _) }
map inspect(b) { prepare; scan(b, _) }
map rework(b) { prepare; touch_up(b, _) }
map pack(b) { prepare; unload(b, _) }
map passed(b) = approved(b)

property only_sound_boards_pass = nu X. (forall b. approved(b) -> not bridged(b)) and [] X
