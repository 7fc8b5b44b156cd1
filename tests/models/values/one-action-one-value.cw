// `split` would give the entry two values. `twice` gives it one, and its own `del` does not stand in the way.
// expect: {"verdict": "realizable", "cost": 5}

sort Level = 0..2
fluent level: Level
action split { set level = 1  set level = 2 }
action twice { set level = 1  set level = 2 - 1  del level(_)  cost 5 }
resource pump { (split | twice)* }
task fill
recipe r { fill }
map fill { any; test level(1) }
