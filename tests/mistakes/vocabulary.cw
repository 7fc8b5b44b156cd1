// A sound model. Each case in the other files is checked together with it, unless it is marked `alone`.

sort Part
sort Tool = {drill, saw}
sort Level = 0..3
sort Mm = number
object door: Part

static fits(Tool)
fluent at(Part, Resource)
fluent wear(Level)
fluent hot next does heat
recipe fluent ordered(Part)
observed fluent precise(Part)
initially fits(saw), wear(0)

task make(p: Part) { add ordered(p) }
task ship
recipe order { make(door); ship }

action cut(p: Part, r: Resource) { add at(p, r) }
action bore(d: Mm)
action heat
resource mill { (cut(_, self) | bore(5) | heat)* }

map make(p) { cut(p, _) }
map ship { heat }
map precise(p) = at(p, mill)

steps independent
static price(Tool): number
static spare(Tool): Tool
fluent place(Part): Resource
fluent stock: Level
recipe fluent wanted(Part): Tool
initially price(saw) = 2.5, spare(saw) = drill, stock = 3
