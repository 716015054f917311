time = Time.new(2021, 1, 3, 4, 5, Rational(6123456789, 10**9), "-03:30")
["%F %T %z", "%-d %^b %y %l:%M%P", "%G-W%V-%u %j %U %W", "%L %6N %12N %s", "%10A|%-10A|%010d|%_m|%::z|%%|%q", "%c"].each do |format|
  puts time.strftime(format)
end
