def inner = "inner" =~ /n+/
"outer 42" =~ /(\d+)/
inner
p $1, $~[0], $`, ["a1", "b2"].map { it =~ /\d/ && $& }, Regexp.last_match(0)
p (1..8).select { true if (it == 2)..(it == 4) or (it == 6)...(it == 6) }
