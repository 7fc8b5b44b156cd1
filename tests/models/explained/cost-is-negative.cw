// Sawing wood would cost -1.
// expect: {"verdict": "unrealizable"}

sort M = {steel, wood}
task cut(m: M)
recipe r { cut(_) }
static price(M): number
initially price(wood) = 2, price(steel) = 5
action saw(m: M) { cost price(m) - 3 }
resource s { saw(_)* }
map cut(m) { saw(m) }
