require "rexml/document"

orders = Array.new(1500) { %(<order id="#{it}" paid="#{it.even?}"><name>Customer &amp; #{it}</name><total>#{it * 7 % 100}</total></order>) }
3.times do
  document = REXML::Document.new("<orders>#{orders.join("\n")}</orders>")
  p REXML::XPath.match(document, "//order[@paid='true']/total").sum { it.text.to_i }
  p (+"").tap { document.write(it, 2) }.size
end
