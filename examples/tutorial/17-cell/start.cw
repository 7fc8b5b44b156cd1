// A bracket b is glued and riveted onto a frame f, which is then engraved.

object f, b, fb: Part

recipe bracket {
  load(f, steel, 18, 810, 756, 345);
  (load(b, steel, 2, 312, 23, 20) || drill(f, .3, 200, 1, 123, 89, 21));
  apply_glue(b, str_adh);
  place(b, f, fb, 7, 201, 140);
  if not precision(f, 123, 89, 21, high) { reaming(fb, .3, 123, 89, 21) };
  rivet(fb, 123, 89, 21);
  engrave(fb);
  store(fb, ok)
}

// What a recipe may ask for. Every facility in the network understands these tasks.

sort Part
sort Material = {steel, aluminium}
sort Glue = {str_adh}
sort Code = {ok, scrap}
sort Precision = {high, low}
sort Kg = number
sort Length = number
sort Position = number
sort Diameter = number
sort Rpm = number
sort Feed = number

recipe fluent loaded(Part)
observed fluent precision(Part, Position, Position, Position, Precision)

task load(p: Part, m: Material, weight: Kg, x: Length, y: Length, z: Length) {
  pre not loaded(p)
  add loaded(p)
}
task drill(p: Part, d: Diameter, speed: Rpm, feed: Feed, x: Position, y: Position, z: Position) {
  pre loaded(p)
}
task apply_glue(p: Part, g: Glue) { pre loaded(p) }
task place(p: Part, base: Part, joined: Part, x: Position, y: Position, z: Position) {
  pre loaded(p) and loaded(base)
  del loaded(p), loaded(base)
  add loaded(joined)
}
task reaming(p: Part, d: Diameter, x: Position, y: Position, z: Position) { pre loaded(p) }
task rivet(p: Part, x: Position, y: Position, z: Position) { pre loaded(p) }
task store(p: Part, c: Code) {
  pre loaded(p)
  del loaded(p)
}
task engrave(p: Part) { pre loaded(p) }

// An assembly cell: two robots, a fixture, an upright drill and an operator.

sort Effector = {driller, reamer, rivet_gun, gripper, pressure_hollow, pressure_flat}
sort Bit = {bit1, bit2}
sort Newton = number

static has_effector(Resource, Effector)
static part_handling(from: Resource, to: Resource)
static cooperates(Resource, Resource)
static machine_tool(Resource)
static suits(Bit, Diameter, Material)

initially
  has_effector(arm, {driller, reamer, rivet_gun}),
  has_effector(handler, {gripper, pressure_hollow, pressure_flat}),
  part_handling(handler, {fixture, upright}), part_handling({fixture, upright}, handler),
  part_handling(operator, handler),
  cooperates({arm, handler, fixture}, {arm, handler, fixture}),
  machine_tool(upright),
  suits(bit1, .3, steel), suits(bit2, {.3, .7}, aluminium)

fluent at(Part): Resource
fluent material(Part): Material
fluent large(Part)
fluent glued(Part)
fluent made_from(Part): Part
fluent hole(Part, Position, Position, Position)
fluent drilled(Part, Position, Position, Position, by: Resource)
fluent equipped(Effector, Resource)
fluent charged(Resource)

// Part handling: one resource lets a part out while a connected one takes it in.
action in(p: Part, r: Resource) {
  pre not at(_, r) or r = handler
  pre part_handling(at(p), r) and does out(p, at(p))
  set at(p) = r
}
action out(p: Part, r: Resource) { pre at(p) = r and does in(p, _) }

action in_cell(p: Part, weight: Kg, m: Material, x: Length, y: Length, z: Length, r: Resource) {
  pre not at(p, _)
  pre equipped(gripper, r) or (r = operator and weight <= 5)
  set at(p) = r  set material(p) = m
  add large(p) when x > 500 or y > 500 or z > 500
}
action out_cell(p: Part, c: Code, r: Resource) {
  pre at(p) = r
  pre equipped(gripper, r) or (r = operator and not large(p))
  del at(p, _), material(p, _), large(p), glued(p), hole(p, _, _, _), drilled(p, _, _, _, _)
  del made_from(p, _), drilled(made_from(p), _, _, _, _)
}

action equip(e: Effector, r: Resource) {
  pre has_effector(r, e) and not equipped(_, r)
  add equipped(e, r)
  cost 2
}
action unequip(e: Effector, r: Resource) {
  pre equipped(e, r)
  del equipped(e, r)
}
action charge(r: Resource) {
  pre not charged(r)
  add charged(r)
}

action hold_in_place(p: Part, force: Newton, r: Resource) { pre at(p) = r }
action press_hollow(p: Part, force: Newton, r: Resource) {
  pre equipped(pressure_hollow, r) and cooperates(r, at(p))
}
action press_flat(p: Part, force: Newton, r: Resource) {
  pre equipped(pressure_flat, r) and cooperates(r, at(p))
}

action robot_drill(p: Part, bit: Bit, d: Diameter, speed: Rpm, feed: Feed,
                   x: Position, y: Position, z: Position, r: Resource) {
  pre equipped(driller, r) and cooperates(r, at(p)) and suits(bit, d, material(p))
  add hole(p, x, y, z), drilled(p, x, y, z, r)
  cost 3
}
action machine_drill(p: Part, bit: Bit, d: Diameter, speed: Rpm, feed: Feed,
                     x: Position, y: Position, z: Position, r: Resource) {
  pre at(p) = r and does operate_machine(r, _) and suits(bit, d, material(p))
  add hole(p, x, y, z), drilled(p, x, y, z, r)
  cost 10
}
action operate_machine(machine: Resource, r: Resource) {
  pre machine_tool(machine)
  cost 20
}
action ream(p: Part, d: Diameter, x: Position, y: Position, z: Position, r: Resource) {
  pre equipped(reamer, r) and hole(p, x, y, z) and cooperates(r, at(p))
  cost 3
}
action rivet(p: Part, x: Position, y: Position, z: Position, r: Resource) {
  pre equipped(rivet_gun, r) and charged(r) and hole(p, x, y, z) and cooperates(r, at(p))
  del charged(r)
}

action apply_glue(p: Part, g: Glue, r: Resource) {
  pre at(p, _)
  add glued(p)
}
action position(p: Part, base: Part, joined: Part, x: Position, y: Position, z: Position, r: Resource) {
  pre at(p) = r and equipped(gripper, r) and glued(p) and at(base) = fixture
  del at(p, _), material(p, _), large(p), glued(p)
  del at(base, _), material(base, _), large(base), hole(base, _, _, _)
  set at(joined) = fixture  set made_from(joined) = base  set material(joined) = material(base)
  add large(joined) when large(p) or large(base)
  forall u, v, w. add hole(joined, u, v, w) when hole(base, u, v, w)
}

proc pass(r: Resource) { in(_, r) | out(_, r) }
proc retool(r: Resource) { equip(_, r) | unequip(_, r) }

resource arm {
  ( retool(self) | charge(self) | robot_drill(_, _, _, _, _, _, _, _, self)
  | ream(_, _, _, _, _, self) | rivet(_, _, _, _, self) )*
}
resource fixture { (pass(self) | hold_in_place(_, _, self))* }
resource handler {
  ( pass(self) | retool(self) | in_cell(_, _, _, _, _, _, self) | out_cell(_, _, self)
  | position(_, _, _, _, _, _, self) | press_hollow(_, _, self) | press_flat(_, _, self) )*
}
resource upright { (pass(self) | machine_drill(_, _, _, _, _, _, _, _, self))* }
resource operator {
  ( pass(self) | operate_machine(_, self) | apply_glue(_, _, self)
  | in_cell(_, _, _, _, _, _, self) | out_cell(_, _, self) )*
}

// How this cell does each task. Moving parts and changing tools is left to the controller.

proc prepare { any(in, out, equip, unequip, charge)* }

proc clamped(p: Part) { hold_in_place(p, 2000, _) }
proc drill_by_robot(p: Part, d: Diameter, s: Rpm, feed: Feed, x: Position, y: Position, z: Position) {
  press_hollow(p, 2000, _) ||| clamped(p) ||| robot_drill(p, _, d, s, feed, x, y, z, _)
}
proc drill_by_machine(p: Part, d: Diameter, s: Rpm, feed: Feed, x: Position, y: Position, z: Position) {
  pick machine { operate_machine(machine, _) ||| machine_drill(p, _, d, s, feed, x, y, z, machine) }
}

map load(p, m, weight, x, y, z) { prepare; in_cell(p, weight, m, x, y, z, _) }
map drill(p, d, s, feed, x, y, z) {
  prepare;
  if large(p) {
    drill_by_robot(p, d, s, feed, x, y, z) | drill_by_machine(p, d, s, feed, x, y, z)
  } else {
    drill_by_machine(p, d, s, feed, x, y, z)
  }
}
map apply_glue(p, g) { prepare; apply_glue(p, g, _) }
map place(p, base, joined, x, y, z) { prepare; (position(p, base, joined, x, y, z, _) ||| clamped(base)) }
map reaming(p, d, x, y, z) { prepare; (ream(p, d, x, y, z, _) ||| clamped(p)) }
map rivet(p, x, y, z) { prepare; (rivet(p, x, y, z, _) ||| press_flat(p, 2000, _) ||| clamped(p)) }
map store(p, c) { prepare; out_cell(p, c, _) }

map precision(p, x, y, z, level) =
  exists r. drilled(p, x, y, z, r) and (machine_tool(r) <-> level = high)
