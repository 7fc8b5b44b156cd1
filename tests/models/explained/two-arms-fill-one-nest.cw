// Each arm takes the empty nest from the other.
// expect: {"verdict": "unrealizable"}

sort Part = {a, b}
task go
recipe r { go }
steps independent
fluent at(Part): Resource
action put(p: Part) { pre not at(_, nest)  set at(p) = nest }
resource left, right { put(_)* }
resource nest { nop* }
map go { put(a) ||| put(b) }
