// Only an event after a bad outcome breaks the property, so its play has to name both.
// expect: {"verdict": "realizable", "properties": {"stays_whole": false}}

sort Part
fluent flawed(Part)
fluent broken
action inspect(p: Part) { outcome good { }  outcome bad { add flawed(p) } }
event crack(p: Part) { pre flawed(p)  add broken }
resource camera { inspect(_)* }
task check(p: Part)
recipe r { check(_) }
map check(p) { inspect(p) }
property stays_whole = nu X. not broken and [] X
