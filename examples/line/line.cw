// A line of 16 machines, each with two tools. The part must be carried to a machine that has the right one.
// expect: {"verdict": "realizable"}

sort Part
sort Tool = {t0, t1, t2, t3, t4, t5, t6, t7, t8, t9, t10, t11, t12, t13, t14, t15, laser}

task load(p: Part)
task work(p: Part, t: Tool)
task unload(p: Part)
recipe job {
  pick p {
    load(p);
    work(p, t3);
    work(p, t14);
    (work(p, t10) | work(p, t11));
    work(p, t15);
    work(p, t5);
    work(p, t0);
    (work(p, t7) | work(p, t13));
    work(p, t11);
    work(p, t12);
    work(p, t9);
    (work(p, t1) | work(p, t10));
    work(p, t13);
    work(p, t4);
    work(p, t2);
    (work(p, t8) | work(p, t6));
    work(p, t6);
    unload(p)
  }
}

static link(Resource, Resource)
static stocks(Resource, Tool)
initially
  link(m0, m1),
  link(m1, m2),
  link(m2, m3),
  link(m3, m4),
  link(m4, m5),
  link(m5, m6),
  link(m6, m7),
  link(m7, m8),
  link(m8, m9),
  link(m9, m10),
  link(m10, m11),
  link(m11, m12),
  link(m12, m13),
  link(m13, m14),
  link(m14, m15),
  link(m1, m0),
  link(m2, m1),
  link(m3, m2),
  link(m4, m3),
  link(m5, m4),
  link(m6, m5),
  link(m7, m6),
  link(m8, m7),
  link(m9, m8),
  link(m10, m9),
  link(m11, m10),
  link(m12, m11),
  link(m13, m12),
  link(m14, m13),
  link(m15, m14),
  stocks(m0, {t0, t14}),
  stocks(m1, {t1, t7}),
  stocks(m2, {t2, t13}),
  stocks(m3, {t3, t15}),
  stocks(m4, {t4, t7}),
  stocks(m5, {t5, t0}),
  stocks(m6, {t6, t4}),
  stocks(m7, {t7, t9}),
  stocks(m8, {t8, t7}),
  stocks(m9, {t9, t6}),
  stocks(m10, {t10, t15}),
  stocks(m11, {t11, t13}),
  stocks(m12, {t12, t14}),
  stocks(m13, {t13, t4}),
  stocks(m14, {t14, t7}),
  stocks(m15, {t15, t5})

fluent at(Part): Resource
fluent equipped(Resource, Tool)
action enter(p: Part, r: Resource) { pre r = m0 and not at(p, _) and not at(_, r)  set at(p) = r }
action leave(p: Part, r: Resource) { pre r = m15 and at(p) = r  del at(p, _) }
action in(p: Part, r: Resource) { pre not at(_, r) and link(at(p), r) and does out(p, at(p))  set at(p) = r }
action out(p: Part, r: Resource) { pre at(p) = r and does in(p, _) }
action equip(t: Tool, r: Resource) { pre stocks(r, t) and not equipped(r, _)  add equipped(r, t)  cost 2 }
action unequip(t: Tool, r: Resource) { pre equipped(r, t)  del equipped(r, t) }
action apply(p: Part, t: Tool, r: Resource) { pre at(p) = r and equipped(r, t)  cost 3 }

resource m0, m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12, m13, m14, m15 {
  ( enter(_, self) | leave(_, self) | in(_, self) | out(_, self)
  | equip(_, self) | unequip(_, self) | apply(_, _, self) )*
}

proc prepare { any(in, out, equip, unequip)* }
map load(p) { enter(p, _) }
map work(p, t) { prepare; apply(p, t, _) }
map unload(p) { prepare; leave(p, _) }
