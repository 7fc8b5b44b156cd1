// With no value in its arguments a `set` does not apply. With none after the `=`, it makes the action impossible.
// expect: {"verdict": "realizable", "cost": 5}

sort Bin = {near, far}
fluent chosen: Bin
fluent spare(Bin): Bin
action copy { set spare(near) = chosen }
action mark { set spare(chosen) = near  cost 5 }
resource arm { (copy | mark)* }
task note
recipe r { note }
map note { (copy | mark); test not spare(_, _) }
