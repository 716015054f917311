# A hot pattern that opens with several narrow sets skips ahead through its text.
patterns = [/needle/i, /\bne+dle/i, /[nm][ea]{2}d/, /\d\d-\d\d/, /(abab)a/i]
texts = ["NEEDLE", "a haystack with a NeEdLe in it", "needl", "xneedle needle", "maad", "1-2 12-3 12-34", "abaBABAB", ""]
cold = patterns.map { |pattern| texts.first(2).map { it =~ pattern } }
patterns.each { |pattern| 60.times { pattern.match?("x") } }
p cold == patterns.map { |pattern| texts.first(2).map { it =~ pattern } }
patterns.each { |pattern| p texts.map { it =~ pattern } }
p ("x" * 300_000 + "Needle") =~ /NEEDLE/i
