['(?<=a+)b', '(?<!\s*)x', '(?<=a?)x', '(a)(?<=\1)', 'a{3,1}', '[1-\w]', '[\w-.]', '(a)(?(1)a|b|c)', '(?(a)b)'].each do |source|
  p Regexp.new(source)
rescue RegexpError => error
  puts error.message
end
p Regexp.new('(?<=a{2}|bc|^)[\w-][-\d][a-z-0]')
