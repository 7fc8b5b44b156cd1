task join
recipe frame { join }

action hold
action weld { pre does hold }

resource robot { (hold | weld)* }

map join { hold; weld }
