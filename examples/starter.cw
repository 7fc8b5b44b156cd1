// What a customer may ask for.
sort Part
task make(p: Part)

recipe one_part { pick p { make(p) } }

// What the facility can do.
fluent holds(Resource, Part)

action cut(p: Part, r: Resource) { pre not holds(r, _)  add holds(r, p)  cost 3 }
action eject(p: Part, r: Resource) { pre holds(r, p)  del holds(r, p) }

resource mill { (cut(_, self) | eject(_, self))* }

// How it does each task.
map make(p) { cut(p, _); eject(p, _) }
