// The only branch that is not final has no possible step, so the customer may start with `b`.
// expect: {"verdict": "unrealizable"}

fluent first_done
action lead { add first_done }
action follow { pre first_done }
resource cell { (lead | follow)* }
task a
task b
map a { lead }
map b { follow }
task c { pre false }
recipe r { dispatch { a* || b* || c } }
