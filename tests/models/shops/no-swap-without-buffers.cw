// With buffers the two jobs would swap machines and take 5. Without, one has to wait until the other is out.
// expect: {"verdict": "realizable", "time": 10}

sort Job = {a, b}
static minutes(Job, Resource): number
initially minutes(a, saw) = 2, minutes(a, press) = 3, minutes(b, press) = 2, minutes(b, saw) = 3
task operation(j: Job, m: Resource)
task finish(j: Job)
fluent at(Job): Resource
action enter(j: Job, m: Resource) { pre not at(_, m)  set at(j) = m  duration 0 }
action work(j: Job, m: Resource) { duration minutes(j, m) }
action leave(j: Job, m: Resource) { pre at(j) = m  del at(j, _)  duration 0 }
resource saw, press { (enter(_, self) | work(_, self) | leave(_, self))* }
map operation(j, m) { enter(j, m); work(j, m) }
map finish(j) { leave(j, _) }
recipe orders { dispatch {
     (operation(a, saw); operation(a, press); finish(a))
  || (operation(b, press); operation(b, saw); finish(b))
} }
