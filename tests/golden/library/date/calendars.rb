require "date"

[Date::ITALY, Date::ENGLAND, Date::JULIAN, Date::GREGORIAN].each do |start|
  [-800_000, 0, 2_299_160, 2_299_161, 2_361_222, 2_459_218, 2_460_675, 10**22, -10**22].each do |number|
    date = Date.jd(number, start)
    parts = %i[to_s yday wday cwyear cweek cwday leap? julian? mjd ajd].map { date.public_send(it) }
    rebuilt = [
      Date.new(date.year, date.month, date.day, start), Date.ordinal(date.year, date.yday, start),
      Date.commercial(date.cwyear, date.cweek, date.cwday, start)
    ]
    puts "#{parts.join(" ")} #{date >> 13} #{date << 1} #{rebuilt.all?(date)}"
  end
end
p Date.valid_date?(1582, 10, 10), Date.new(1582, 10, -18).day, Date.ordinal(2024, -1).to_s, Date.commercial(2020, -1, -1).to_s
