p "é1 ٣_".scan(/\w/), "é1٣".scan(/\d/), "é1".scan(/[[:alpha:]]/), "é a".scan(/\b./), "é".match?(/(?u)\w/)
p "a-b.".scan(/[\w-]+/), "a b".scan(/[^\s]/), "é".match?(/\W/), "$!".scan(/[[:punct:]]/), "É".match?(/é/i)
p "ab" =~ /a # [ comment
  b/x, "é" =~ /\u00e9/, "\xE9".b =~ /\xE9/n, "é".encode("ISO-8859-1") =~ /[[:lower:]]/
