// What a customer may ask for.
sort Part
task make(p: Part)

recipe one_part { pick new p { make(p) } }

// What the facility can do.
steps independent
fluent holds(Resource): Part

action cut(p: Part, r: Resource) { pre not holds(r, _)  set holds(r) = p  cost 3 }
action eject(p: Part, r: Resource) { pre holds(r) = p  del holds(r, _) }

resource mill { (cut(_, self) | eject(_, self))* }

// How it does each task.
map make(p) { cut(p, _); eject(p, _) }
