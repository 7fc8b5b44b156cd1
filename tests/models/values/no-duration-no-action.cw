// Only `slow` is possible: `unlisted` has no duration, `early` a negative one, and `paid` a negative cost.
// expect: {"verdict": "realizable", "cost": 9}

sort Metal = {steel, brass}
static minutes(Metal): number
initially minutes(steel) = 4
action unlisted { duration minutes(brass) }
action early { duration 3 - minutes(steel) }
action paid { cost 7 - 2 * minutes(steel) }
action slow { cost 9  duration 4 - minutes(steel) }
resource lathe { (unlisted | early | paid | slow)* }
task make
recipe r { make }
map make { any; test made }
fluent made next does unlisted or does early or does paid or does slow
