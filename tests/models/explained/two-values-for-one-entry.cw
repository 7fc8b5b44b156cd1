// One `set` gives the part both places.
// expect: {"verdict": "unrealizable"}

sort Part = {w}
task go
recipe r { go }
fluent at(Part): Resource
action take(p: Part) { forall r. set at(p) = r }
resource left, right { take(_)* }
map go { take(w) }
