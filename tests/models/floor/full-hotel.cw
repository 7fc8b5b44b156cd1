// Twenty-five plates wait in one hotel, and an arm that never holds one takes each to the reader and back.
// expect: {"verdict": "realizable"}

sort Plate
sort Shelf = 0..25
recipe fluent booked(Shelf)
recipe fluent unread(Plate, Shelf)
initially booked(0)
task book_in(p: Plate, n: Shelf) {
  pre not unread(p, _) and exists k. booked(k) and n = k + 1
  del booked(_)  add booked(n), unread(p, n)
}
task measure(p: Plate) { pre exists n. unread(p, n) and not exists q, k. unread(q, k) and k < n  del unread(p, _) }
task book_out(p: Plate)
recipe shift {
  while not booked(25) { book_in(_, _) };
  while unread(_, _) { pick p { measure(p); book_out(p) } }
}

fluent at(Plate, Resource)
action scan_in(p: Plate) { add at(p, hotel) }
action scan_out(p: Plate) { pre at(p, hotel)  del at(p, _) }
action carry(p: Plate, to: Resource) { pre at(p, _) and (to = hotel or not at(_, to))  del at(p, _)  add at(p, to) }
action read(p: Plate) { pre at(p, reader) }

resource arm { carry(_, _)* }
resource hotel { (scan_in(_) | scan_out(_))* }
resource reader { read(_)* }

map book_in(p, _) { scan_in(p) }
map measure(p) { carry(p, reader); read(p) }
map book_out(p) { carry(p, hotel); scan_out(p) }
