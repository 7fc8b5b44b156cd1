// Two robots cannot take one part.
// expect: {"verdict": "unrealizable"}

sort Part = {w}
task go
recipe r { go }
fluent at(Part): Resource
initially at(w) = left
action take(p: Part, r: Resource) { set at(p) = r }
resource left, right { take(_, self)* }
map go { take(w, left) ||| take(w, right) }
