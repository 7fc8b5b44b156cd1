// Either pump may stop while the mill cuts, but not both.
// expect: {"verdict": "realizable", "steps": 2}

steps independent
sort Pump = {first, second}
fluent running(Pump)
fluent done
initially running({first, second})
action cut { pre running(_)  add done }
action stop(p: Pump) { del running(p) }
resource mill { cut* }
resource left, right { stop(_)* }
task finish
recipe r { finish }
map finish { any*; test done and not running(_) }
