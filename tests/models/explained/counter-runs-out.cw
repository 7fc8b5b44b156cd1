// The third use would take the level below its sort.
// expect: {"verdict": "unrealizable"}

sort Level = 0..2
task use
recipe r { use; use; use }
fluent level: Level
initially level = 2
action draw { set level = level - 1 }
resource m { draw* }
map use { draw }
