p "hello".tr("el", "ip"), "hello".tr("^aeiou", "*"), "hello".tr("a-y", "b-z"), "he-llo".tr("e\\-", "_"), "été".tr("é", "e")
p "hello".tr_s("l", "r"), "hello".delete("l", "lo"), "aaabbb".squeeze("a"), "héllo".count("^l"), "hello".tr("l", "")
p(("a".tr("z-a", "x") rescue $!))
