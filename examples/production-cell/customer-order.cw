// Without `dispatch` the customer may ask for the second blank to be forged first, and it cannot overtake.
// expect: {"verdict": "unrealizable"}

recipe customer_order { 2 of { blank } }
