sort Part
task make(p: Part)
task ship(p: Part)
recipe forever { pick p { make(p); ship(p) }* }

fluent holds(Part)
fluent machined(Part)
action cut(p: Part) {
  pre not holds(_)
  add holds(p), machined(p)
}
action eject(p: Part) {
  pre holds(p) and machined(p)
  del holds(p), machined(p)
}
resource mill { (cut(_) | eject(_))* }

map make(p) { cut(p) }
map ship(p) { eject(p) }
