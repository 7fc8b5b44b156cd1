// The second weld would take the heat above its sort.
// expect: {"verdict": "unrealizable"}

sort T = 0..5
task go
recipe r { go; go }
fluent heat: T
initially heat = 0
action weld { set heat = heat + 3 }
resource m { weld* }
map go { weld }
