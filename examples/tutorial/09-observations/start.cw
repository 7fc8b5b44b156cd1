sort Part = {brass_hub, steel_hub}
observed fluent accurate(Part)
task drill(p: Part)
task ream(p: Part)
task ship(p: Part) { pre accurate(p) }

recipe hub { pick p { drill(p); ship(p) } }

static hard(Part)
initially hard(steel_hub)
fluent smooth(Part)
action bore(p: Part) { add smooth(p) when not hard(p) }
action hone(p: Part) { pre not smooth(p)  add smooth(p) }
action box(p: Part)
resource mill { (bore(_) | hone(_))* }
resource packer { box(_)* }

map drill(p) { bore(p) }
map ream(p) { hone(p) }
map ship(p) { box(p) }
map accurate(p) = smooth(p)
