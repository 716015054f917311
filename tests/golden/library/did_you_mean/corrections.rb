checker = DidYouMean::SpellChecker.new(dictionary: %w[build built install uninstall])
%w[biuld buil isntall xyz].each { p checker.correct(it) }
p DidYouMean::Levenshtein.distance("kitten", "sitting")
p DidYouMean::JaroWinkler.distance("martha", "marhta").round(4)
p((1.tims rescue $!.corrections))
p(({ name: 1 }.fetch(:nmae) rescue $!.corrections))
p((Strng rescue $!.corrections))
