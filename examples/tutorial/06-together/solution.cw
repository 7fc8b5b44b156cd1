task join
recipe frame { join }

action hold
action weld { pre does hold }

resource robot { (hold | weld)* }
resource positioner { hold* }

map join { hold ||| weld }
