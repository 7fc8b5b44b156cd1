// Outcomes, faults and events.

// ---
task probe { outcome good { } }  //~ error 14: a task has no `outcome`

// ---
event leak { fault twice { } }  //~ error 14: an event has no `fault`

// ---
event leak { cost 3 }  //~ error 14: an event has no `cost`

// ---
action scan { outcome a { }  fault a { } }  //~ error 36: this action already has an outcome or a fault named `a`

// ---
faults 1.5  //~ error 8: the faults allowed are a whole number from 0 to 1000

// ---
faults 1001 per task  //~ error 8: the faults allowed are a whole number from 0 to 1000

// ---
faults 1  faults 2  //~ error 18: the model already says how many faults are allowed
