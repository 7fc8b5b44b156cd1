// A part is moved by `del` and `add`, and a property says what a function would guarantee.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "steps": 4, "cost": 9, "properties": {"one_place": true}}

// What a recipe may ask for, whichever facility does the work.

sort Part                        // there are infinitely many, each with its own tag

recipe fluent in_work(Part)

task cut(p: Part)   { pre not in_work(p)  add in_work(p) }
task drill(p: Part) { pre in_work(p) }
task ship(p: Part)  { pre in_work(p)  del in_work(p) }
// Every choice here is the customer's: which part, and whether it gets a hole.
// Put a * after the pick's closing brace, and the orders never end.

recipe plate {
  pick p: Part {
    cut(p);
    (drill(p) | skip);
    ship(p)
  }
}
// A saw, a drill press, and a robot that carries parts between them.

fluent at(Part, Resource)

action saw_off(p: Part, r: Resource) { pre not at(_, r)  add at(p, r)  cost 4 }
action bore(p: Part, r: Resource)    { pre at(p, r)  cost 3 }
action carry(p: Part, from: Resource, to: Resource) {
  pre at(p, from) and not at(_, to)
  del at(p, from)
  add at(p, to)
}
action pack(p: Part) { pre at(p, _)  del at(p, _) }

resource saw   { saw_off(_, self)* }
resource press { bore(_, self)* }
resource robot { (carry(_, saw, press) | pack(_))* }

// How this facility does each task. When to carry a part is left to the controller.
// Take `carry` away from the robot to see a refusal.
map cut(p)   { saw_off(p, _) }
map drill(p) { any(carry)*; bore(p, _) }
map ship(p)  { pack(p) }

// In every state that can be reached, a part is in one place at most.
property one_place = nu X. (forall p, r, s. at(p, r) and at(p, s) -> r = s) and [] X
