// `shake` undoes the `pre` of `weigh` only through `next`, and `close` that of `log`, which is a task.
// expect: {"verdict": "realizable", "stuck_free": true, "steps": 1}

steps independent
fluent moving next does shake
action shake
action weigh { pre not moving }
resource table { shake* }
resource scale { weigh* }
recipe fluent closed
task log { pre not closed }
task close { add closed }
recipe r { log ||| close }
map log ||| close { shake ||| weigh }
