// Both have an effect on the entry, though it has no value to clear.
// expect: {"verdict": "unrealizable"}

sort Tool = {drill, gun}
fluent mounted: Tool
action drop_drill { del mounted(drill) }
action drop_gun { del mounted(gun) }
resource left { drop_drill* }
resource right { drop_gun* }
task clear
recipe r { clear }
map clear { drop_drill ||| drop_gun }
