sort Tile
task fire(t: Tile)
task cool(t: Tile)
task pack(t: Tile)
recipe proc job { pick new t { fire(t); cool(t); pack(t) } }
recipe batch { dispatch { 3 of { job } } }

steps independent
fluent at(Tile): Resource
action put_in(t: Tile) { pre not at(_, kiln)  set at(t) = kiln  duration 1 }
action heat(t: Tile) { pre at(t) = kiln  duration 6 }
action take_out(t: Tile) { pre at(t) = kiln and not at(_, rack)  set at(t) = rack  duration 1 }
action rest(t: Tile, r: Resource) { pre at(t) = r  duration 4 }
action wrap(t: Tile) { pre at(t) = rack  del at(t, _)  duration 1 }

resource robot { (put_in(_) | take_out(_))* }
resource kiln { (heat(_) | rest(_, self))* }
resource rack { (rest(_, self) | wrap(_))* }

map fire(t) { put_in(t); heat(t) }
map cool(t) { take_out(t); rest(t, _) }
map pack(t) { any(take_out)*; wrap(t) }
