time = Time.at(1.5, in: "+09:00")
%w[%70000N %70000L %70000z %_70000:z].each do |directive|
  text = time.strftime(directive)
  p [text.size, text.squeeze]
end
