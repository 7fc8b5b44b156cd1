sort Part = {plate}
recipe fluent threaded(Part)
task bore(p: Part)
task thread(p: Part) { add threaded(p) }
recipe flange { bore(plate); thread(plate) }

sort Tool = {bit, tap}
fluent fitted(Tool)
fluent has_thread(Part)
action fit(t: Tool) { pre not fitted(_)  add fitted(t) }
action remove(t: Tool) { pre fitted(t)  del fitted(t) }
action drill(p: Part) { pre fitted(bit) }
action cut_thread(p: Part) { pre fitted(tap)  add has_thread(p) }
resource mill { (fit(_) | remove(_) | drill(_) | cut_thread(_))* }

map bore(p) { fit(bit); drill(p); remove(bit) }

map threaded(p) = has_thread(p)
