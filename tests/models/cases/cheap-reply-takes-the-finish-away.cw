// `hasty` is cheaper, and never leaves the recipe stuck, since it can wait for ever. But a price at which it cannot be finished is no bid.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "steps": 1, "cost": 5, "task-steps": 1, "task-cost": 5}
observed fluent good
task start
task wait
task finish { pre good }
recipe r { start; wait*; finish }

fluent jammed
action hasty { add jammed  cost 1 }
action careful { cost 5 }
resource m { (hasty | careful)* }
map start { hasty | careful }
map good = not jammed
map wait { skip }
map finish { skip }
