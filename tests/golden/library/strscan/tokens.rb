require "strscan"
scanner = StringScanner.new("é = 12 + x")
p scanner.scan(/\p{L}+/), scanner.pos, scanner.charpos, scanner.skip(/\s*=\s*/), scanner.scan(/\A(?<n>\d+)/), scanner[:n]
p scanner.scan("x"), scanner.check_until(/\+/), scanner.scan_until(/\+ /), scanner.pre_match, scanner, scanner.getch, scanner.eos?
