// Rough, then polish. The 24 other machines have nothing to do with it.
// expect: {"verdict": "realizable"}

task t
recipe r { t }
fluent roughed
fluent done
fluent on(Resource)
action oneshot { add done cost 9 }
action rough { add roughed }
action polish { pre roughed add done }
action start(r: Resource) { pre not on(r) add on(r) }
resource cell { (oneshot | rough | polish)* }
resource m0, m1, m2, m3, m4, m5, m6, m7, m8, m9, m10, m11, m12, m13, m14, m15, m16, m17, m18, m19, m20, m21, m22, m23 { start(self)* }
map t { any*; test done }
