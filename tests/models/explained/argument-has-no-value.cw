// The part is nowhere.
// expect: {"verdict": "unrealizable"}

sort Part = {w}
task go
recipe r { go }
fluent at(Part): Resource
fluent open(Resource)
action take(p: Part) { pre open(at(p)) }
resource m { take(_)* }
map go { take(w) }
