// What a recipe may ask for, whichever facility does the work.

sort Part                        // there are infinitely many, each with its own tag

recipe fluent in_work(Part)

task cut(p: Part)   { pre not in_work(p)  add in_work(p) }
task drill(p: Part) { pre in_work(p) }
task ship(p: Part)  { pre in_work(p)  del in_work(p) }
