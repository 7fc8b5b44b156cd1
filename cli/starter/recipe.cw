// Every choice here is the customer's: which part, and whether it gets a hole.
// Put a * after the pick's closing brace, and the orders never end.

recipe plate {
  pick p: Part {
    cut(p);
    (drill(p) | skip);
    ship(p)
  }
}
