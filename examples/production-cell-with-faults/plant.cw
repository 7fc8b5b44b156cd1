// The production cell with actions that can fail, and an order. The belt may slip, the magnet may miss, and an
// overload may break off a stroke and drop the ram, which must be raised before the next try.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "cost": 36, "steps": 29}

sort Blank
task insert(b: Blank)
task forge(b: Blank)
task remove(b: Blank)
recipe proc blank { pick new b { insert(b); forge(b); remove(b) } }

steps independent
// Both arms sit on one base. These are its four working angles, in the order in which it passes them.
sort Angle = {arm1_at_table, arm2_at_press, arm2_at_belt, arm1_at_press}
static left_of(Angle): Angle
initially left_of(arm1_at_table) = arm2_at_press, left_of(arm2_at_press) = arm2_at_belt,
  left_of(arm2_at_belt) = arm1_at_press

// The arms work at different heights: the press is loaded at `middle` and unloaded at `bottom`.
sort Height = {bottom, middle, top}
sort Place = {infeed, tabletop, arm1, arm2, die, outfeed}
fluent at(Blank): Place
fluent angle: Angle
fluent ram: Height
fluent table_up
initially angle = arm1_at_table, ram = middle

// A blank is handed over only to an empty place.
define can_pass(b: Blank, from: Place, to: Place) = at(b) = from and not at(_, to)

action put_on(b: Blank) { pre not at(_, infeed)  set at(b) = infeed  duration 1 }
action convey(b: Blank) {
  pre can_pass(b, infeed, tabletop) and not table_up  set at(b) = tabletop  duration 4
  fault belt_slips { }
}
action raise { pre not table_up  add table_up  duration 2 }
action lower { pre table_up  del table_up  duration 2 }

action turn(to: Angle) { pre to = left_of(angle) or angle = left_of(to)  set angle = to  duration 1 }
action grip(b: Blank) {
  pre can_pass(b, tabletop, arm1) and angle = arm1_at_table and table_up  set at(b) = arm1  duration 2
  fault magnet_misses { }
}
action load(b: Blank)   { pre can_pass(b, arm1, die) and angle = arm1_at_press and ram = middle  set at(b) = die  duration 2 }
action unload(b: Blank) { pre can_pass(b, die, arm2) and angle = arm2_at_press and ram = bottom  set at(b) = arm2  duration 2 }
action lay(b: Blank)    { pre can_pass(b, arm2, outfeed) and angle = arm2_at_belt  set at(b) = outfeed  duration 2 }

action stroke(b: Blank) {
  pre at(b) = die and ram = middle  set ram = top  duration 8
  fault overload { set ram = bottom }
}
action move_ram(h: Height) { pre h != top and ram != h  set ram = h  duration 2 }
action carry_off(b: Blank) { pre at(b) = outfeed  del at(b, _)  duration 4 }

resource feed_belt { (put_on(_) | convey(_))* }
resource table { (raise | lower)* }
resource robot { (turn(_) | grip(_) | load(_) | unload(_) | lay(_))* }
resource press { (stroke(_) | move_ram(_))* }
resource deposit_belt { carry_off(_)* }

proc handle { any(convey, raise, lower, turn, grip, load, unload, lay, move_ram)* }
map insert(b) { handle; put_on(b) }
map forge(b)  { handle; stroke(b) }
map remove(b) { handle; carry_off(b) }

faults 1
recipe two { dispatch { 2 of { blank } } }
