sort Colour = {red, blue}
task prepare
task paint(c: Colour)
recipe bicycle { prepare; (paint(red) | paint(blue)) }

fluent filled(Colour)
action wash
action fill(c: Colour) { pre not filled(_)  add filled(c) }
action spray(c: Colour) { pre filled(c) }
resource booth { (wash | fill(_) | spray(_))* }

map prepare { wash }
map paint(c) { fill(c); spray(c) }
