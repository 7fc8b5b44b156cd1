// A plain `pick` may take the part of a `pick new` on its left, but not of one on its right.
// expect: {"verdict": "realizable", "properties": {"new_then_plain": true, "plain_then_new": false}}

sort Part
recipe fluent same_ab next exists p. does a(p) and does b(p)
recipe fluent same_cd next exists p. does c(p) and does d(p)
task a(p: Part)
task b(p: Part)
task c(p: Part)
task d(p: Part)
recipe r { (pick new p { a(p) } ||| b(_)) | (c(_) ||| pick new p { d(p) }) }
map a(p) ||| b(q) { }
map c(p) ||| d(q) { }
property new_then_plain = <> same_ab
property plain_then_new = <> same_cd
