// The table has no price for steel.
// expect: {"verdict": "unrealizable"}

sort M = {steel, wood}
task cut(m: M)
recipe r { cut(_) }
static price(M): number
initially price(wood) = 2
action saw(m: M) { cost price(m) }
resource s { saw(_)* }
map cut(m) { saw(m) }
