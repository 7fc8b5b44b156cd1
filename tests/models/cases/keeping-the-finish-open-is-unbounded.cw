// Doing nothing is free, but only a paid `open` lets the recipe end, and the customer may shut the door again each time.
// expect: {"verdict": "realizable", "stuck_free": true, "can_finish": true, "steps": null, "cost": null, "task-steps": 1, "task-cost": 2}
observed fluent may_leave
task knock
task shut
recipe r { (knock | shut)*; test may_leave }

fluent is_open
action open { add is_open  cost 2 }
action close { del is_open  cost 0 }
resource door { (open | close)* }
map knock { open | skip }
map shut { close }
map may_leave = is_open
