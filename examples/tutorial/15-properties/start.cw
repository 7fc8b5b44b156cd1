task cut
recipe planks { cut* }

fluent guard_open
fluent spinning
action open { add guard_open }
action close { del guard_open }
action start { pre not guard_open  add spinning }
action stop { del spinning }
resource saw { (open | close | start | stop)* }

map cut { any(open, close)*; start; any(open, close)*; stop }

property safe = nu X. not (spinning and guard_open) and [] X
property can_open = mu X. guard_open or <> X
