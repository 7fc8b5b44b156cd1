// The controller holds `b` back, but a property still ranges over it.
// expect: {"verdict": "realizable", "properties": {"always_a_step": false}}

fluent first_done
action lead { add first_done }
action follow { pre first_done }
resource cell { (lead | follow)* }
task a
task b
map a { lead }
map b { follow }
recipe r { dispatch { a || b } }
property always_a_step = [] <> true
