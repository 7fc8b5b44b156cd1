// The controller chooses among the copies, and the order inside each is the customer's.
// expect: {"verdict": "unrealizable"}

fluent first_done
action lead { add first_done }
action follow { pre first_done }
resource cell { (lead | follow)* }
task a
task b
map a { lead }
map b { follow }
recipe r { dispatch { 2 of { a || b } } }
