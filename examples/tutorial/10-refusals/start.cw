sort Material = {aluminium, steel, plywood}
sort Mm = {6, 10}
task load(m: Material)
task drill(d: Mm)
recipe plate { load(_); (drill(6) | drill(10)) }

sort Bit = {hss6, hss10, cobalt6, cobalt10, wood10}
static suits(Bit, Material, Mm)
static stocked(Bit)
initially
  suits(hss6, {aluminium, steel}, 6), suits(hss10, aluminium, 10),
  suits(cobalt6, steel, 6), suits(cobalt10, steel, 10),
  suits(wood10, plywood, 10), suits(hss6, plywood, 6)
initially stocked({hss6, hss10, wood10})

fluent on_table: Material
action clamp(m: Material) { set on_table = m }
action bore(b: Bit, d: Mm) { pre stocked(b) and suits(b, on_table, d) }
resource drill_press { (clamp(_) | bore(_, _))* }

map load(m) { clamp(m) }
map drill(d) { bore(_, d) }
