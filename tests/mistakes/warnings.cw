// Legal, but probably slips.

// ---
task polish  //~ warning 6: the task `polish` has no mapping, so the facility cannot do it

// ---
action polish  //~ warning 8: no resource offers the action `polish`, so it never happens
map ship { polish }

// ---
fluent cold  //~ warning 8: `cold` is read, but is never true
invariant not cold

// ---
static sharp(Tool)  //~ warning 8: `sharp` is read, but is never true
invariant not sharp(saw)

// ---
recipe fluent paid  //~ warning 15: `paid` is read, but is never true
task bill { pre paid  del paid }
map bill { heat }

// ---
sort Rpm = number
action spin(speed: Rpm)
resource lathe { spin(_) }  //~ warning 18: `_` is picked from `Rpm`, which is empty, so this can never be done

// ---
sort Backwards = 3..1  //~ warning 18: this range is empty

// ---
object lid, lid: Part  //~ warning 13: `lid` is declared twice; both are the same object

// --- alone
sort Mm = number
task drill(d: Mm)
recipe holes { drill(5); pick d { drill(d) } }  //~ warning 26: the recipe picks `d` from `Mm`, which holds only the numerals written in the model
map drill(d) { }

// ---
// Not read, so it does not matter that it is never true.
fluent unread
// The same object, named by another file.
object door: Part

// ---
fluent holder(Part): Resource  //~ warning 8: `holder` is read, but never has a value
fluent queued(Part)  //~ warning 8: `queued` is read, but is never true
static rate(Tool): number  //~ warning 8: `rate` is read, but never has a value
action heat_up(t: Tool) { pre holder(door) = mill and count(queued(_)) < 2  cost rate(t) }
resource oven { 2 of { heat_up(_) } }

// ---
// A `set` gives a function its values, and a value in a call is no `pick` of the user's.
fluent depth: Mm
action plunge { set depth = 7.5 }
resource press { (plunge | bore(depth) | bore(price(saw)))* }

// --- alone
task a
map a { }
recipe proc both { a || a }
recipe all { dispatch { both }; dispatch { a }; dispatch { 2 of { both } } }  //~ warning 14: this `dispatch` has one branch, so the customer still sets the order
