// The part is where it must not be.
// expect: {"verdict": "unrealizable"}

sort Part = {w}
task go
recipe r { go }
fluent at(Part): Resource
fluent open(Resource) initially at(w) = m
action take(p: Part) { pre at(p) != m }
resource m { take(_)* }
map go { take(w) }
