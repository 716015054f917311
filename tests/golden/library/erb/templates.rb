require "erb"
items = %w[tea <jam>]
puts ERB.new("<% items.each do |item| -%>\n  * <%= ERB::Util.h(item) %>\n<% end -%>\n<%# note %>100%% <%%done%>\n", trim_mode: "-").result(binding)
p ERB.new("% x = 2\né <%= x * y %>\n%% literal\n", trim_mode: "%").result_with_hash(y: 4), ERB.new("<%= 1 %>\n<%= 2 %> \n", trim_mode: ">").result
begin
  ERB.new("one\ntwo <%= raise 'here' %>").result
rescue => e
  puts e.backtrace.first[/\A\(erb\):\d+/]
end
