fluent clamped
fluent drilled

action clamp { }
action drill { pre clamped  add drilled }

resource station { (clamp | drill)* }
task make_hole
recipe bracket { make_hole }
map make_hole { clamp; drill }
