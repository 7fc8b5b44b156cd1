// Nothing gives the level a first value.
// expect: {"verdict": "unrealizable"}

sort Level = 0..2
task use
recipe r { use; use; use }
fluent level: Level
action draw { set level = level - 1 }
resource m { draw* }
map use { draw }
