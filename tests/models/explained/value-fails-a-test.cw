// The part is in a machine that is not open.
// expect: {"verdict": "unrealizable"}

sort Part = {w}
task go
recipe r { go }
fluent at(Part): Resource
fluent open(Resource) initially at(w) = m
action take(p: Part) { pre open(at(p)) }
resource m { take(_)* }
map go { take(w) }
