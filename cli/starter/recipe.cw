// Every choice here is the customer's, such as whether the part gets a hole.
// Put a * after the pick's closing brace, and the orders never end.

recipe plate {
  pick new p: Part {
    cut(p);
    (drill(p) | skip);
    ship(p)
  }
}
