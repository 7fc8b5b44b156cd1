sort Part = {door, lid, tray}
task paint(p: Part)
recipe cabinet { paint(door); paint(lid); paint(tray) }

sort Litres = 0..3
static litres(Part): number
fluent level: Litres
fluent at(Part): Resource
initially litres(door) = 2, litres({lid, tray}) = 1, level = 3

action hang(p: Part) { pre not at(_, booth)  set at(p) = booth }
action coat(p: Part) { pre at(p) = booth  set level = level - litres(p)  cost 4 * litres(p) }
action shelve(p: Part) { set at(p) = rack }
action refill { }

resource booth { (hang(_) | coat(_) | refill)* }
resource rack { shelve(_)* }

map paint(p) { refill*; hang(p); coat(p); shelve(p) }
