// Three like parts, each of which comes back to the saw. The saw has 9 to do, and need never wait.
// expect: {"verdict": "realizable", "time": 9}

sort Part
sort Length = {short, long}
static minutes(Length): number
initially minutes(short) = 1, minutes(long) = 2
task cut(p: Part, l: Length)
task drill(p: Part)
action sawing(p: Part, l: Length) { duration minutes(l) }
action drilling(p: Part) { duration 2 }
resource saw { sawing(_, _)* }
resource press { drilling(_)* }
map cut(p, l) { sawing(p, l) }
map drill(p) { drilling(p) }
recipe batch { dispatch { 3 of { pick new p { cut(p, short); drill(p); cut(p, long) } } } }
