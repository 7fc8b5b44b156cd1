// The second weld on steel would take the heat above its sort.
// expect: {"verdict": "unrealizable"}

sort Heat = 0..5
sort Material = {steel}
task join(m: Material)
recipe r { join(_); join(_) }
fluent heat: Heat
initially heat = 0
action weld(m: Material) { set heat = heat + 3 when heat < 5 }
resource torch { weld(_)* }
map join(m) { weld(m) }
