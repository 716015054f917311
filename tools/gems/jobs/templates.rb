# Templates, markup and documents.

job "erubi" do
  require "erubi"
  puts eval(Erubi::Engine.new("<% 2.times do |i| %>\n<%== \"<\#{i}>\" %>\n<% end %>\n").src)
end

job "tilt" do
  require "tilt"
  puts Tilt["erb"].new { "<%= name %>: <%= yield %>" }.render(Object.new, name: "a") { "b" }, Tilt["str"].new { '#{1 + 1}' }.render
end

job "slim" do
  require "slim"
  puts Slim::Template.new { "ul#a.b\n  - 2.times do |i|\n    li data-n=i = \"<\#{i}>\"\n  li = 'x'\np title=\"t\" Hi \#{1 + 1}" }.render
end

job "liquid" do
  require "liquid"
  template = Liquid::Template.parse("{% for x in list %}{{ x.n | times: 1.5 }} {{ 'a b' | capitalize }}{% unless forloop.last %}, {% endunless %}{% endfor %}")
  puts template.render("list" => [{"n" => 1}, {"n" => 2}])
end

job "mustache" do
  require "mustache"
  puts Mustache.render("{{#list}}{{name}} {{{name}}};{{/list}}{{^none}}!{{/none}}", list: [{name: "<a>"}, {name: "b"}])
end

job "builder" do
  require "builder"
  xml = Builder::XmlMarkup.new(indent: 2)
  xml.instruct!
  puts xml.feed(lang: "é") { xml.title("a < b") && xml.cdata!("raw") }
end

job "kramdown" do
  require "kramdown"
  text = "# Title\n\n*a* \"b\"[^1] <b>c</b>\n\n| x | y |\n|---|--:|\n| 1 | 2 |\n\n~~~ ruby\np 1\n~~~\n\n[^1]: note\n"
  puts Kramdown::Document.new(text, input: "GFM").to_html, Kramdown::Document.new(text).to_latex
end

job "asciidoctor" do
  require "asciidoctor"
  text = "= Title\n:toc:\n:who: Ada\n\n== One\n\n* {who} *bold*\n\n[cols=2]\n|===\n|a |b\n|===\n\nNOTE: see <<_one>>\n"
  puts Asciidoctor.convert(text, standalone: true, attributes: {"reproducible" => ""}), Asciidoctor.convert(text, backend: "docbook5")
end

job "rouge" do
  require "rouge"
  puts Rouge.highlight("def a(b) = \"x\#{b}\" # c", "ruby", "html"), Rouge.highlight("SELECT 1 FROM t;", "sql", "terminal256").inspect
  p Rouge::Lexer.guess(filename: "a.rs").tag
end

job "coderay" do
  require "coderay"
  puts CodeRay.scan("class A; def b = :c; end # d", :ruby).div, CodeRay.scan('{"a": [1]}', :json).html
end

job "sass" do
  require "sass"
  puts Sass::Engine.new("$c: #336699; @mixin m($n) { width: $n * 2px } a { color: lighten($c, 10%); &:hover { @include m(3) } }", syntax: :scss, cache: false).render
end

job "rdoc" do
  require "rdoc/rdoc"
  File.write("shape.rb", "# A *shape*.\n#\n#   Shape.new.area(2)\nclass Shape < Object\n  SIDES = 4 # sides\n  # The name.\n  attr_reader :name\n\n  # Its +area+.\n  def area(scale, unit: :m)\n    yield scale if scale > 1\n  end\n\n  # Makes one.\n  def self.make(*parts) = new\nend\n")
  RDoc::RDoc.new.document(%w[--quiet --op out shape.rb])
  puts File.read("out/Shape.html"), RDoc::Markdown.parse("# A\n\n- *b*\n").accept(RDoc::Markup::ToRdoc.new)
end

job "rexml" do
  require "rexml/document"
  document = REXML::Document.new("<a xmlns:n='u'><b id='1'>x &amp; y</b><n:b id='2'/></a>")
  document.root.add_element("c", "k" => "é")
  p REXML::XPath.match(document, "//*[@id > 0]").map(&:expanded_name), document.get_text("a/b").value
  document.write($stdout, 2)
end

job "rss" do
  require "rss"
  feed = RSS::Maker.make("atom") do |maker|
    maker.channel.author = maker.channel.about = maker.channel.title = "news"
    maker.channel.updated = Time.utc(2020, 1, 2)
    maker.items.new_item { it.link, it.title, it.updated = "http://example.test/1", "one", Time.utc(2020) }
  end
  puts feed, RSS::Parser.parse(feed.to_s).items.first.title.content
end

job "prawn" do
  require "prawn"
  require "pdf-reader"
  Prawn::Document.generate("a.pdf", compress: true) { text("Hello é", size: 20) || start_new_page || stroke_circle([50, 50], 9) }
  p PDF::Reader.new("a.pdf").pages.map(&:text)
end

job "chunky_png" do
  require "chunky_png"
  image = ChunkyPNG::Image.new(16, 16, :white).circle(8, 8, 5, :red, :blue)
  p ChunkyPNG::Image.from_blob(image.to_blob).resample_bilinear(4, 4).pixels
end

job "rqrcode" do
  require "rqrcode"
  puts RQRCode::QRCode.new("hello").to_s
end

job "rubyzip" do
  require "zip"
  Zip::File.open("a.zip", create: true) { |zip| %w[a.txt d/b.txt].each { |name| zip.get_output_stream(name) { it << name * 99 } } }
  Zip::File.open("a.zip") { |zip| p zip.map { [it.name, it.size, it.crc, it.get_input_stream.read[0, 9]] } }
end

job "icalendar" do
  require "icalendar"
  calendar = Icalendar::Calendar.new
  calendar.event { it.uid, it.summary, it.dtstart, it.dtstamp = "1", "a, b", DateTime.new(2020, 1, 2, 3), DateTime.new(2020) }
  puts calendar.to_ical, Icalendar::Calendar.parse(calendar.to_ical).first.events.first.summary
end

job "htmlentities" do
  require "htmlentities"
  p HTMLEntities.new.encode("<é>", :named), HTMLEntities.new.decode("&eacute;&#x2713;")
end

job "yard" do
  require "yard"
  YARD.parse_string("# Adds.\n# @param a [Integer] first\ndef add(a, b = 1) end")
  p YARD::Registry.at("#add").then { [it.docstring.to_s, it.parameters, it.tag(:param).types] }
end

job "plist" do
  require "plist"
  puts({"a" => [1, 2.5, true], "b" => Time.utc(2020)}.to_plist.tap { p Plist.parse_xml(it)["a"] })
end

job "spreadsheet" do
  require "spreadsheet"
  Spreadsheet::Workbook.new.tap { it.create_worksheet.row(0).push("é", 1.5, Date.new(2020)) }.write("a.xls")
  p Spreadsheet.open("a.xls").worksheet(0).row(0).then { |row| 3.times.map { row[it].to_s } }
end

job "marcel" do
  require "marcel"
  require "stringio"
  p Marcel::MimeType.for(StringIO.new("%PDF-1.4\n")), Marcel::MimeType.for(name: "a.docx")
end
