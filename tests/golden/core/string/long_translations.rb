ascii = "The quick brown fox, 12 times. " * 3
[ascii, "#{ascii}né à Zürich", "#{ascii}\xFF".b].each do |text|
  p text.tr("a-y", "b-z")[-20..], text.tr("^a-z", "_")[-20..], text.tr("a-eo", "AB")[-20..], text.tr("aba", "123")[-40..]
  p text.dup.tr!("+", " "), text.dup.tr!("a", "a")&.size, text.tr("o", "0").encoding
end
p "éA bÖ ß".swapcase, "élan VITAL".capitalize, "aÉ".casecmp?("Aé")
p [3, 1, 2].minmax, [2.5, -1.0].minmax, [1, 2.5].minmax, [].minmax, [nil, 1, false].compact
