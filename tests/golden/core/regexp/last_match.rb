"été 2024-05" =~ /(?<year>\d+)-(?<month>\d+)(?<day>-\d+)?/
p $~, $`, $&, $', $+, $1, $~.offset(:year), $~.byteoffset(0), $~.named_captures, $~.values_at(:month, 0)
"a".match?(/b/)
p $1
"a" =~ /b/
p $~, $1
