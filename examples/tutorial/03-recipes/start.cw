sort Part = {door, lid}

recipe fluent primed(Part)
task prime(p: Part) { add primed(p) }
task paint(p: Part) { pre primed(p) }

recipe cabinet { prime(door); paint(door); paint(lid) }

action dip(p: Part)
action spray(p: Part)
resource booth { (dip(_) | spray(_))* }
map prime(p) { dip(p) }
map paint(p) { spray(p) }
