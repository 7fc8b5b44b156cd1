// The recipe has no step, since its two tasks set one entry.
// expect: {"verdict": "realizable", "stuck_free": false}

sort Part = {w}  sort C = {red, blue}
recipe fluent colour(Part): C
task paint(p: Part, c: C) { set colour(p) = c }
recipe r { paint(w, red) ||| paint(w, blue) }
resource m { nop* }
map paint(p, c) ||| paint(q, d) { }
