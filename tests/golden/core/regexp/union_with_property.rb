words = Regexp.union(/one\p{Z}two/, /three/)
p words.encoding, "one\u2003two".match?(words), "x three"[/\b#{words}/]
