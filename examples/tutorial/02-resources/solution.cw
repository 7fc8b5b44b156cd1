action close
action open
action deburr

resource press { (close; open)* }
resource bench { deburr* }

task stamp
recipe washers { stamp; stamp }
map stamp { close; open; deburr }
