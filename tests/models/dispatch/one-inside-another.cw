// The inner `dispatch` holds back `b`, though the outer one has only final branches.
// expect: {"verdict": "realizable", "can_finish": true, "steps": 2}

fluent first_done
action lead { add first_done }
action follow { pre first_done }
resource cell { (lead | follow)* }
task a
task b
map a { lead }
map b { follow }
recipe r { dispatch { (dispatch { a || b } | skip) || skip } }
