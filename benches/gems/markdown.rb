require "kramdown"

section = <<~MARKDOWN
  ## Part %d

  Some *emphasised* and **strong** text, with `code`, a [link](https://example.com/a?b=c "title") and "quotes" -- twice.

  1. First
     - nested
  2. Second

  > A quotation that runs
  > over two lines.

  | Name | Price |
  | --- | ---: |
  | tea | 3.50 |

      indented code

MARKDOWN
text = Array.new(150) { format(section, it) }.join
p 8.times.sum { Kramdown::Document.new(text).to_html.size }
