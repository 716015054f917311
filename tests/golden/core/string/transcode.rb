p "é€".encode("Windows-1252").bytes, "日本".encode("Shift_JIS").bytes, "日本".encode("EUC-JP").encode("UTF-8")
p "a\xE2\x82b".scrub, "a\xFF".encode("UTF-16BE", invalid: :replace).bytes, "<é>".encode("US-ASCII", xml: :text)
p(("€".encode("ISO-8859-1") rescue $!), ("\xE9".b.encode("UTF-8") rescue $!), ("é" + "\xE9".b rescue $!))
p(("\xE9a".encode("UTF-16LE") rescue $!), ("\xE9" =~ /a/ rescue $!))
