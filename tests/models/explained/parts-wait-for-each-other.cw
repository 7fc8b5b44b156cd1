// Each part stands where the other has to go, and there is no buffer.
// expect: {"verdict": "unrealizable"}

sort Part = {a, b}
task work(p: Part, m: Resource)
recipe r { dispatch { work(a, mill) || work(b, lathe) } }
steps independent
fluent at(Part): Resource
initially at(a) = lathe, at(b) = mill
action move(p: Part, to: Resource) { pre not at(_, to) and to != arm  set at(p) = to }
action cut(p: Part, m: Resource) { pre at(p) = m }
resource arm { move(_, _)* }
resource mill, lathe { cut(_, self)* }
map work(p, m) { any(move)*; cut(p, m) }
