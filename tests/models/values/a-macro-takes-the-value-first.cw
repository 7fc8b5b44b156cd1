// A `define` is false where its argument has no value, whatever its body says. A `proc` keeps the value of its call.
// expect: {"verdict": "realizable", "steps": 2, "properties": {"inside": false, "outside": true}}

sort Spot = {bench, press}
fluent at: Spot
fluent goal: Spot
initially at = bench
define away(s: Spot) = not at(s)
action go(s: Spot) { set at = s }
resource arm { go(_)* }
proc there_and_back(home: Spot) { go(press); go(home) }
task fetch
recipe r { fetch }
map fetch { there_and_back(at); test at = bench }
property inside = away(goal)
property outside = not at(goal)
