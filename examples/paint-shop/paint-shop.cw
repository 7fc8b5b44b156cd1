// Two booths, three colours, and a customer who can always ask for the colour that is in neither. A booth must be
// flushed before it takes a new colour. The fastest controller flushes the idle booth ahead of time, while a body
// moves to the oven; the cheapest one waits until it knows that it has to.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "steps": 21, "cost": 56, "task-steps": 3, "task-cost": 7}

sort Body
sort Colour = {white, red, black}

task admit(b: Body)
task paint(b: Body, c: Colour)
task cure(b: Body)
task release(b: Body)

recipe proc car { pick b { admit(b); paint(b, _); cure(b); release(b) } }
recipe shift { car; car; car }

static track(from: Resource, to: Resource)
fluent at(Body): Resource
fluent filled(Resource, Colour)
initially track(dock, {booth_a, booth_b}), track({booth_a, booth_b}, oven), filled(booth_a, white)

action roll_out(b: Body, r: Resource) { pre at(b) = r and does roll_in(b, _) }
action roll_in(b: Body, r: Resource) { pre not at(_, r) and track(at(b), r) and does roll_out(b, _)  set at(b) = r }

action hang(b: Body, r: Resource) { pre not at(_, r)  set at(b) = r }
// Solvent would spoil a body in the booth.
action flush(r: Resource) { pre filled(r, _) and not at(_, r)  del filled(r, _)  cost 4 }
action fill(c: Colour, r: Resource) { pre not filled(r, _)  add filled(r, c)  cost 2 }
// The booths share one solvent pump.
constraint not (does flush(booth_a) and does flush(booth_b))

action spray(b: Body, c: Colour, r: Resource) { pre at(b) = r and filled(r, c)  cost 3 }
action bake(b: Body, r: Resource) { pre at(b) = r  cost 5 }
action unhang(b: Body, r: Resource) { pre at(b) = r  del at(b, _) }

resource dock { (hang(_, self) | roll_out(_, self))* }
resource booth_a, booth_b {
  (roll_in(_, self) | roll_out(_, self) | flush(self) | fill(_, self) | spray(_, _, self))*
}
resource oven { (roll_in(_, self) | bake(_, self) | unhang(_, self))* }

proc prepare { any(roll_in, roll_out, flush, fill)* }
map admit(b) { prepare; hang(b, _) }
map paint(b, c) { prepare; spray(b, c, _) }
map cure(b) { prepare; bake(b, _) }
map release(b) { unhang(b, _) }
