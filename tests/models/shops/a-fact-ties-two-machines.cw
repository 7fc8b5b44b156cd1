// As a shop this takes 3, but both machines have an effect on one fact, so they cannot work at once.
// expect: {"verdict": "realizable", "time": 5}

task cut
task drill
fluent dusty
action sawing { add dusty  duration 3 }
action drilling { add dusty  duration 2 }
resource saw { sawing* }
resource press { drilling* }
map cut { sawing }
map drill { drilling }
recipe both { dispatch { cut || drill } }
