// The shop would use the quick machine, but its `pre` never holds. The two others still share the work.
// expect: {"verdict": "realizable", "time": 4}

task cut
fluent ready(Resource)
static minutes(Resource): number
initially ready({left, right}), minutes(quick) = 1, minutes({left, right}) = 4
action sawing(r: Resource) { pre ready(r)  duration minutes(r) }
resource quick, left, right { sawing(self)* }
map cut { sawing(_) }
recipe two { dispatch { 2 of { cut } } }
