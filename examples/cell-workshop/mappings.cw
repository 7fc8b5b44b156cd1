// How the workshop does each task. Use it with ../cell/tasks.cw and a recipe.

proc fetch { any(carry)* }

map load(p, m, _, _, _, _) { receive(p, m) }
map drill(p, d, _, _, x, y, z) { fetch; bore(p, d, x, y, z, _) }
map apply_glue(p, g) { fetch; brush(p, g) }
map place(p, base, joined, _, _, _) { fetch; join(p, base, joined) }
map reaming(p, _, x, y, z) { fetch; hand_ream(p, x, y, z) }
map rivet(p, x, y, z) {
  fetch;
  if not hole(p, x, y, z) { punch(p, x, y, z) };
  hand_rivet(p, x, y, z)
}
map store(p, c) { fetch; dispatch(p, c) }

map precision(p, x, y, z, level) = hole(p, x, y, z) and level = low
