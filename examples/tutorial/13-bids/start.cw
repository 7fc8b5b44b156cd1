task set_up
task small
task large
recipe order { set_up; (small | (large; large)) }

fluent jig
action clean
action snip
action mount_jig { add jig  cost 6 }
action by_hand { cost 10 }
action by_jig { pre jig  cost 2 }
resource fitter { (clean | snip | mount_jig | by_hand | by_jig)* }

map set_up { clean }
map small { snip }
map large { by_hand | by_jig }
