p "ǆungla ß".upcase, "ǆungla".capitalize, "İI".downcase(:turkic), "Été".swapcase, "ÉA".downcase(:ascii)
p "Straße".casecmp?("STRASSE"), "a".casecmp("B"), "a".casecmp(1)
