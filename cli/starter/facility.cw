// A saw, a drill press, and a robot that carries parts between them.

steps independent                // actions share a step only if none spoils another

fluent at(Part): Resource        // a function: each part has one place at most

action saw_off(p: Part, r: Resource) { pre not at(_, r)  set at(p) = r  cost 4 }
action bore(p: Part, r: Resource)    { pre at(p) = r  cost 3 }
action carry(p: Part, from: Resource, to: Resource) { pre at(p) = from and not at(_, to)  set at(p) = to }
action pack(p: Part) { pre at(p, _)  del at(p, _) }

resource saw   { saw_off(_, self)* }
resource press { bore(_, self)* }
resource robot { (carry(_, saw, press) | pack(_))* }

// How this facility does each task. When to carry a part is left to the controller.
// Take `carry` away from the robot to see a refusal.
map cut(p)   { saw_off(p, _) }
map drill(p) { any(carry)*; bore(p, _) }
map ship(p)  { pack(p) }

// In every state that can be reached, a machine holds one part at most.
property one_each = nu X. (forall r. count(at(_, r)) <= 1) and [] X
