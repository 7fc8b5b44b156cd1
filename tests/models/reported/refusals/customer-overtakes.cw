// After the Karlsruhe production cell; the costs are invented.
// The line is first in, first out, and `||` lets the customer ask for the second blank first.
// expect: {"verdict": "unrealizable"}

sort Blank
sort Angle = {a1_table, a2_press, a2_belt, a1_press}
sort Height = {bottom, middle, top}
sort Place = {feed, table, arm1, arm2, die, deposit}
recipe fluent live(Blank)
task insert(b: Blank) { pre not live(b)  add live(b) }
task forge(b: Blank)
task remove(b: Blank) { del live(b) }

static adjacent(Angle, Angle)
fluent at(Blank, Place)
fluent angle(Angle)
fluent ram(Height)
fluent table_up
initially angle(a1_table), ram(middle),
  adjacent(a1_table, a2_press), adjacent(a2_press, a2_belt), adjacent(a2_belt, a1_press)
define free(x: Place) = not at(_, x)

action put_on(b: Blank) { pre free(feed)  add at(b, feed) }
action convey(b: Blank) { pre at(b, feed) and free(table) and not table_up and not does raise  del at(b, feed)  add at(b, table)  cost 4 }
action raise { pre not table_up  add table_up  cost 2 }
action lower { pre table_up  del table_up  cost 2 }
action rotate(to: Angle) { pre exists a. angle(a) and (adjacent(a, to) or adjacent(to, a))  del angle(_)  add angle(to)  cost 2 }
action pick1(b: Blank) { pre angle(a1_table) and table_up and at(b, table) and free(arm1) and not does lower  del at(b, table)  add at(b, arm1) }
action load(b: Blank) { pre angle(a1_press) and ram(middle) and at(b, arm1) and free(die)  del at(b, arm1)  add at(b, die) }
action pick2(b: Blank) { pre angle(a2_press) and ram(bottom) and at(b, die) and free(arm2)  del at(b, die)  add at(b, arm2) }
action lay(b: Blank) { pre angle(a2_belt) and at(b, arm2) and free(deposit)  del at(b, arm2)  add at(b, deposit) }
action stroke(b: Blank) { pre at(b, die) and ram(middle)  del ram(_)  add ram(top)  cost 8 }
action go(h: Height) { pre h != top and not ram(h)  del ram(_)  add ram(h)  cost 2 }
action take_off(b: Blank) { pre at(b, deposit)  del at(b, deposit)  cost 4 }
constraint not ((does load(_) or does pick2(_)) and (does go(_) or does stroke(_)))

resource feed_belt { (put_on(_) | convey(_))* }
resource lift { (raise | lower)* }
resource robot { (rotate(_) | pick1(_) | load(_) | pick2(_) | lay(_))* }
resource press { (stroke(_) | go(_))* }
resource deposit_belt { take_off(_)* }

proc handle { any(convey, raise, lower, rotate, pick1, load, pick2, lay, go)* }
map insert(b) { handle; put_on(b) }
map forge(b) { handle; stroke(b) }
map remove(b) { handle; take_off(b) }
recipe proc job { pick b { insert(b); forge(b); remove(b) } }
recipe two { job || job }
