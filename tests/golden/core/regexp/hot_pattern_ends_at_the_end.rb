patterns = [/ab\z/, /é{1,3}\Z/, /(?<=a)b?\z/, /(b\z|a\Z)/, /b\Z\n/, /a|b\z/, /\z/]
texts = ["ab", "#{"éa" * 40}b", "#{"é" * 40}\n", "#{"ab" * 40}\n", "#{"b" * 40}a\n"]
patterns.each { |pattern| p Array.new(60) { texts.map { [it =~ pattern, $&] } }.uniq }
