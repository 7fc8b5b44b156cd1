// `grab_all` would give the entry infinitely many values. That makes it impossible, and is no error in the model.
// expect: {"verdict": "realizable", "cost": 5}

sort Part
fluent held: Part
action grab_all { forall p. set held = p }
action grab(p: Part) { set held = p  cost 5 }
resource arm { (grab_all | grab(_))* }
task fetch
recipe r { fetch }
map fetch { any; test held(_) }
