p Time.utc(10**20, 2, 29) + 86_400, Time.utc(-44, 3, 15).wday, Time.at(Rational(1, 3)).utc
