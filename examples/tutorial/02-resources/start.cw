action close
action open
action deburr

resource press { (close; open)* }

task stamp
recipe washers { stamp; stamp }
map stamp { close; open; deburr }
