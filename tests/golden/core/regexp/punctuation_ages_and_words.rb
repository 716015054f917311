p "5 € © ± → 😀 ok! $+。".gsub(/[[:punct:]]/, "")
p "a$€!".scan(/\p{XPosixPunct}/)
p "a€₹😀".scan(/\p{Age=6.0}/)
p "a€₹😀".scan(/\p{^Age=5.2}/)
p "e\u0301\r".scan(/\p{Grapheme_Cluster_Break=Extend}|\p{Grapheme_Cluster_Break=CR}/).map(&:ord)
p [/\w/i, /\W/i, /[\w]/i, /[^\w]/i, /[a-z]/i].map { it.match?("\u212A") }
p "éa" =~ /(?a)\b/
